namespace Warehouse.Trainer;

internal enum TrainOutcome
{
    Trained,

    /// <summary>The stored model is up to date. The result has its rows and scores.</summary>
    Unchanged,
    NoData,
    TooLittleData,

    /// <summary>The one learner that was asked for is not for this kind of target.</summary>
    Unsuited,

    /// <summary>
    /// The definition or its view is at fault. Nothing was stored, and the other models were still trained.
    /// </summary>
    Failed,

    /// <summary>Its data has changed, but by less than its <c>retrain_after</c> asks for.</summary>
    Postponed,
}

/// <summary>What became of one model.</summary>
/// <param name="Message">Whole sentences, which do not repeat the model's name.</param>
internal sealed record TrainResult(string Model, TrainOutcome Outcome, string Message)
{
    public RowCounts Rows { get; init; }

    /// <summary>The metric that chose the learner.</summary>
    public string? Metric { get; init; }

    /// <summary>The learners, then the baselines; empty where there is no model.</summary>
    public IReadOnlyList<LearnerScores> Learners { get; init; } = [];
}

internal readonly record struct RowCounts(long Training, long Validation, long Test);

/// <summary>A learner's or a baseline's scores, by the metric's name.</summary>
internal sealed record LearnerScores(
    string Learner,
    bool IsBaseline,
    bool IsChosen,
    IReadOnlyDictionary<string, double> Validation,
    IReadOnlyDictionary<string, double> Test
)
{
    /// <summary>The tested fit's scores on a sample of the rows before the test period.</summary>
    public IReadOnlyDictionary<string, double> Training { get; init; } = new Dictionary<string, double>();

    /// <summary>The chosen learner's test scores, without the feature groups that may be missing.</summary>
    public IReadOnlyDictionary<string, double> TestWithoutOptional { get; init; } = new Dictionary<string, double>();

    /// <summary>How long the fit that was tested took.</summary>
    public double? FitSeconds { get; init; }

    public int? RowsLearned { get; init; }
}
