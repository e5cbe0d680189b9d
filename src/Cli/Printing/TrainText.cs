using Warehouse.Pipeline;
using Warehouse.Trainer;

namespace Warehouse.Cli.Printing;

/// <summary>Words what `train` did: a table of each trained model's learners, and the models left alone.</summary>
internal static class TrainText
{
    private static readonly string[] ShownMetrics =
    [
        "rmse",
        "mae",
        "r2",
        "rmsle",
        "roc_auc",
        "pr_auc",
        "accuracy",
        "precision",
        "recall",
        "f1",
    ];

    public static IEnumerable<string> Summary(IReadOnlyList<TrainResult> results)
    {
        var byOutcome = results.ToLookup(result => result.Outcome);
        return
        [
            .. byOutcome[TrainOutcome.Trained].SelectMany(Scores),
            .. byOutcome[TrainOutcome.TooLittleData]
                .Select(result => $"Did not train {result.Model}. {result.Message}"),
            .. byOutcome[TrainOutcome.Postponed]
                .Select(result => $"Did not train {result.Model} again. {result.Message}"),
            .. Names("Models that are up to date", byOutcome[TrainOutcome.Unchanged]),
            .. Names("Models that this learner does not suit", byOutcome[TrainOutcome.Unsuited]),
            .. Names("Models with no data yet", byOutcome[TrainOutcome.NoData]),
        ];
    }

    private static IEnumerable<string> Names(string label, IEnumerable<TrainResult> results) =>
        results.Any() ? [$"{label}: {string.Join(", ", results.Select(result => result.Model))}."] : [];

    /// <summary>A row for each learner: the deciding metric in each period, and its other test scores.</summary>
    private static IEnumerable<string> Scores(TrainResult result)
    {
        var metric = result.Metric!;

        // The chosen learner is listed first.
        var chosen = result.Learners[0];
        var otherMetrics = ShownMetrics.Where(name => name != metric && chosen.Test.ContainsKey(name)).ToList();
        var isClassifier = chosen.Test.ContainsKey("threshold");
        if (isClassifier)
        {
            otherMetrics.Remove("mae");
        }

        string[] header =
        [
            "learner",
            "training",
            "validation",
            $"test {metric}",
            .. otherMetrics,
            "rows learned",
            "fit seconds",
        ];
        var rows = result.Learners.Select(learner => LearnerRow(learner, metric, otherMetrics));
        return
        [
            $"Trained {result.Model}, and tested it on {Words.Count(result.Rows.Test, "row")}. {result.Message}",
            .. TextTable.Lines(header, rows, indent: "  "),
            .. Remarks(chosen, metric).Select(remark => $"  {remark}"),
        ];
    }

    private static string[] LearnerRow(LearnerScores learner, string metric, List<string> otherMetrics) =>
        [
            learner.Learner + RoleOf(learner),
            Show(learner.Training, metric),
            Show(learner.Validation, metric),
            Show(learner.Test, metric),
            .. otherMetrics.Select(name => Show(learner.Test, name)),
            learner.RowsLearned is { } learned ? Words.Number(learned) : "",
            $"{learner.FitSeconds:0.0}",
        ];

    private static string RoleOf(LearnerScores learner) =>
        learner switch
        {
            { IsChosen: true } => " (chosen)",
            { IsBaseline: true } => " (baseline)",
            _ => "",
        };

    private static IEnumerable<string> Remarks(LearnerScores chosen, string metric)
    {
        var test = chosen.Test;
        if (test.TryGetValue("interval_coverage", out var coverage))
        {
            yield return $"Its 90% intervals cover {coverage:0.0%} of the test period.";
        }

        if (chosen.TestWithoutOptional.Count > 0)
        {
            var score = Show(chosen.TestWithoutOptional, metric);
            yield return $"Without the features that may be missing, its test {metric} is {score}.";
        }

        if (test.TryGetValue("threshold", out var threshold))
        {
            yield return $"Saying yes from {threshold:0.000}, "
                + $"it finds {test["true_positives"]:N0} and misses {test["false_negatives"]:N0}; "
                + $"of the rest it passes {test["true_negatives"]:N0} and wrongly flags {test["false_positives"]:N0}.";
        }
    }

    private static string Show(IReadOnlyDictionary<string, double> scores, string metric) =>
        scores.TryGetValue(metric, out var value) ? $"{value:0.000}" : "";
}
