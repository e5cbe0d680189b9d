using System.Text.Json.Serialization;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Trainer.Models;

/// <summary>
/// A model as its JSON file in db/models defines it: the view, target, features, baselines and learners. The file gives
/// the model its name.
/// </summary>
internal sealed record ModelDefinition
{
    public string Description { get; init; } = "";

    public ModelTask Task { get; init; }

    /// <summary>The feature view, as <c>schema.name</c>.</summary>
    public required string View { get; init; }

    /// <summary>
    /// For a slow view that reads ml.feature_scope: a quick view of its days, with the columns calendar_on, row_count
    /// and is_to_score.
    /// </summary>
    public string? Days { get; init; }

    /// <summary>Takes only the view's rows that have these values, so that several models can share a view.</summary>
    public IReadOnlyDictionary<string, long> Where { get; init; } = new Dictionary<string, long>();

    /// <summary>The column to predict. A row where it is NULL is not trained or tested on.</summary>
    public required string Target { get; init; }

    public bool NeverNegative { get; init; }

    /// <summary>
    /// Learners see the logarithm of one more than the target. Scores and predictions are in its own units.
    /// </summary>
    public bool FitOnLog { get; init; }

    /// <summary>
    /// A feature that the target is divided by for the learners, so that small and large entities teach alike.
    /// </summary>
    public string? RelativeTo { get; init; }

    /// <summary>A column that is 1 for rows that are not to be learned from. They are still scored.</summary>
    public string? Outlier { get; init; }

    /// <summary>
    /// A column that is 1 for the coming times to forecast. Without it, the rows that have no target are scored.
    /// </summary>
    public string? ToScore { get; init; }

    public TestPeriod TestPeriod { get; init; }

    /// <summary>The column that the rows are split by.</summary>
    public required string Time { get; init; }

    /// <summary>The column that says what a prediction is about.</summary>
    public string? Entity { get; init; }

    /// <summary>The column whose values say which entities add up to one daily total. By default they all do.</summary>
    public string? TotalBy { get; init; }

    /// <summary>A column of text to keep with each forecast, such as where an input came from.</summary>
    public string? Conditions { get; init; }

    /// <summary>
    /// How far ahead the model predicts: a prediction may know only targets at least this much older than its row.
    /// </summary>
    public int HorizonHours { get; init; }

    /// <summary>The shortest period that is worth training on.</summary>
    public int MinimumDays { get; init; }

    /// <summary>How much the data must change before a run trains again. By default any change is enough.</summary>
    public RetrainRule? RetrainAfter { get; init; }

    /// <summary>
    /// Keeps only this many days of past forecasts, and of those that begin at the same time only the newest. By
    /// default all are kept.
    /// </summary>
    public int? KeepForecastDays { get; init; }

    /// <summary>The metric whose validation score chooses the learner.</summary>
    public string? Metric { get; init; }

    public required IReadOnlyList<FeatureGroup> Features { get; init; }

    public required IReadOnlyList<BaselineDefinition> Baselines { get; init; }

    /// <summary>What a plain training fits. By default, a linear learner and a boosted one.</summary>
    public IReadOnlyList<LearnerDefinition>? Learners { get; init; }

    /// <summary>What is fitted on stale features. By default, the chosen learner with its settings.</summary>
    public LearnerDefinition? GapLearner { get; init; }

    /// <summary>By learner and parameter, the values that a thorough training tries.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, IReadOnlyList<double>>> Grids { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<string, IReadOnlyList<double>>>();

    [JsonIgnore]
    public bool IsClassification => Task == ModelTask.Classification;

    /// <summary>Whether it can forecast beyond its horizon, from history that is weeks old.</summary>
    [JsonIgnore]
    public bool CrossesGaps => Features.Any(group => group.Timing == FeatureTiming.History);

    [JsonIgnore]
    public DefinitionFile File { get; init; } = new("", "", IsBuiltIn: false);

    [JsonIgnore]
    public string Name => File.Name;

    [JsonIgnore]
    public ObjectName ViewName => ObjectName.Parse(View);

    [JsonIgnore]
    public TimeSpan Horizon => TimeSpan.FromHours(HorizonHours);

    /// <summary>
    /// The columns that are read for the baselines, the outliers and the changes, and are no features.
    /// </summary>
    public IReadOnlyList<string> OtherColumns() =>
        [
            .. Baselines
                .SelectMany(baseline => baseline.Columns)
                .Concat(ChangingColumns())
                .Append(Outlier)
                .OfType<string>()
                .Except(AllFeatures().Select(feature => feature.Name), StringComparer.OrdinalIgnoreCase),
        ];

    /// <summary>The columns of text that are read to describe a row, and are no features.</summary>
    public IReadOnlyList<string> LabelColumns() =>
        [
            .. new[] { TotalBy, Conditions }
                .OfType<string>()
                .Except(
                    AllFeatures().Select(feature => feature.Name).Concat(OtherColumns()),
                    StringComparer.OrdinalIgnoreCase
                ),
        ];

    /// <summary>The columns whose change over a gap is a feature of the gap's fit alone.</summary>
    public IEnumerable<string> ChangingColumns() =>
        Features.Where(group => group.Timing == FeatureTiming.Change).SelectMany(group => group.Numbers);

    public IReadOnlyList<string> OptionalFeatures() =>
        [.. Features.Where(group => group.MayBeMissing).SelectMany(group => group.Numbers.Concat(group.Categories))];

    /// <summary>The features of a row within the horizon, where nothing has changed yet.</summary>
    public IReadOnlyList<Feature> AllFeatures()
    {
        var groups = Features.Where(group => group.Timing != FeatureTiming.Change).ToList();
        return
        [
            .. groups.SelectMany(group =>
                group.Numbers.Select(name => new Feature(name, group.Group, IsCategory: false, group.Timing))
            ),
            .. groups.SelectMany(group =>
                group.Categories.Select(name => new Feature(name, group.Group, IsCategory: true, group.Timing))
            ),
        ];
    }
}

internal enum ModelTask
{
    Regression,

    /// <summary>The target is 0 or 1, and the prediction is the probability of 1.</summary>
    Classification,
}

internal enum TestPeriod
{
    LastFifth,
    LastMonth,
}
