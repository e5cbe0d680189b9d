using Warehouse.Trainer.Data;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Explaining;
using Warehouse.Trainer.Fitting;
using Warehouse.Trainer.Forecasting;

namespace Warehouse.Trainer.Registry;

/// <summary>All that a finished training produced, ready to be stored.</summary>
/// <param name="Candidates">The chosen learner first.</param>
/// <param name="Serving">The chosen learner, fitted again on all the rows.</param>
internal sealed record Training(
    TrainResult Result,
    FeatureTable Table,
    TimeSplit Split,
    IReadOnlyList<Candidate> Candidates,
    FittedModel Serving,
    IReadOnlyList<Explanation> Explanations,
    bool BeatsBaselines
)
{
    public Backtest Backtest { get; init; } = Backtest.None;

    /// <summary>Null unless the model crosses gaps.</summary>
    public GapModel? Gap { get; init; }
}
