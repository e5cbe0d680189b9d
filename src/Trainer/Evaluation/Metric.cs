using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Evaluation;

/// <summary>A measure that can choose between learners.</summary>
internal sealed record Metric(string Name, ModelTask Task, bool HigherIsBetter)
{
    /// <summary>The first of each task is its default.</summary>
    public static IReadOnlyList<Metric> All { get; } =
    [
        new("rmse", ModelTask.Regression, HigherIsBetter: false),
        new("mae", ModelTask.Regression, HigherIsBetter: false),
        new("mse", ModelTask.Regression, HigherIsBetter: false),
        new("r2", ModelTask.Regression, HigherIsBetter: true),
        new("rmsle", ModelTask.Regression, HigherIsBetter: false),
        new("roc_auc", ModelTask.Classification, HigherIsBetter: true),
        new("pr_auc", ModelTask.Classification, HigherIsBetter: true),
        new("f1", ModelTask.Classification, HigherIsBetter: true),
        new("accuracy", ModelTask.Classification, HigherIsBetter: true),
        new("log_loss", ModelTask.Classification, HigherIsBetter: false),
        new("brier", ModelTask.Classification, HigherIsBetter: false),
    ];

    /// <summary>
    /// The metric that the model names, or its task's default. Null if the task has none of that name.
    /// </summary>
    public static Metric? Of(ModelDefinition model) =>
        All.FirstOrDefault(metric =>
            metric.Task == model.Task && (model.Metric is null || model.Metric == metric.Name)
        );

    /// <summary>
    /// Every metric that is defined for these rows: a classifier's if there is a threshold, and otherwise a
    /// regression's.
    /// </summary>
    public static Dictionary<string, double> MeasureAll(double[] actual, float[] predicted, double? threshold = null)
    {
        var scores = threshold is null
            ? RegressionScores.Measure(actual, predicted)
            : ClassScores.Measure(actual, predicted, threshold.Value);
        return scores.Where(score => double.IsFinite(score.Value)).ToDictionary();
    }

    /// <summary>This metric's value among <paramref name="scores"/>, signed so that lower is better.</summary>
    public double Loss(IReadOnlyDictionary<string, double> scores)
    {
        if (!scores.TryGetValue(Name, out var value))
        {
            return double.PositiveInfinity;
        }

        return HigherIsBetter ? -value : value;
    }
}
