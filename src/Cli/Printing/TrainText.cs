using Warehouse.Trainer;

namespace Warehouse.Cli.Printing;

internal static class TrainText
{
    public static IEnumerable<string> Summary(IReadOnlyList<TrainResult> results)
    {
        var byOutcome = results.ToLookup(result => result.Outcome);
        return
        [
            .. byOutcome[TrainOutcome.Trained].SelectMany(Scores),
            .. byOutcome[TrainOutcome.TooLittleData].Select(result => $"Did not train {result.Model}. {result.Message}"),
            .. Names("Models that are up to date", byOutcome[TrainOutcome.Unchanged]),
            .. Names("Models with no data yet", byOutcome[TrainOutcome.NoData]),
        ];
    }

    public static IEnumerable<string> Failures(IReadOnlyList<TrainResult> results) =>
        results.Where(result => result.Outcome == TrainOutcome.Failed).Select(result => $"{result.Model} could not be trained. {result.Message}");

    private static IEnumerable<string> Names(string label, IEnumerable<TrainResult> results) =>
        results.Any() ? [$"{label}: {string.Join(", ", results.Select(result => result.Model))}."] : [];

    private static IEnumerable<string> Scores(TrainResult result)
    {
        var metrics = result.Learners.SelectMany(learner => learner.Test.Keys).Distinct().Where(metric => metric != "mse").ToList();
        var rows = result.Learners.Select(learner => (string[])
        [
            learner.Learner + (learner.IsChosen ? " (chosen)" : learner.IsBaseline ? " (baseline)" : ""),
            .. metrics.Select(metric => learner.Test.TryGetValue(metric, out var value) ? $"{value:0.000}" : ""),
        ]);
        return [$"Trained {result.Model}, and tested it on {Words.Count(result.Rows.Test, "row")}. {result.Message}", .. TextTable.Lines(["learner", .. metrics], rows, "  ")];
    }
}
