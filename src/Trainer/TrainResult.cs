namespace Warehouse.Trainer;

internal enum TrainOutcome
{
    Trained,

    /// <summary>The stored model is up to date. The result has its rows and scores.</summary>
    Unchanged,
    NoData,
    TooLittleData,

    /// <summary>The definition or its view is at fault. Nothing was stored, and the other models were still trained.</summary>
    Failed,
}

/// <summary>What became of one model.</summary>
/// <param name="Message">Whole sentences, which do not repeat the model's name.</param>
internal sealed record TrainResult(string Model, TrainOutcome Outcome, string Message)
{
    public RowCounts Rows { get; init; }

    /// <summary>The learners, then the baselines; empty where there is no model.</summary>
    public IReadOnlyList<LearnerScores> Learners { get; init; } = [];
}

internal readonly record struct RowCounts(long Training, long Validation, long Test);

/// <summary>A learner's or a baseline's scores, by the metric's name.</summary>
internal sealed record LearnerScores(
    string Learner, bool IsBaseline, bool IsChosen, IReadOnlyDictionary<string, double> Validation, IReadOnlyDictionary<string, double> Test);
