using Warehouse.Fetcher;
using Warehouse.Loader;
using Warehouse.Trainer;
using Warehouse.Transformer.Checks;

namespace Warehouse.Pipeline;

/// <summary>Finds what went wrong in a step's result, and words it for the listener and for meta.run.</summary>
internal static class StepErrors
{
    public static IEnumerable<string> Of(FetchedSource source)
    {
        foreach (var file in source.Files.Where(file => file.Outcome == FetchOutcome.Failed))
        {
            var what = file.Name is null ? $"{source.Source}" : $"{source.Source}, {file.Name},";
            yield return $"{what} was not fetched. {file.Message}";
        }
    }

    public static IEnumerable<string> Of(LoadResult result) =>
        result
            .Files.Where(file => file.Outcome == LoadOutcome.Refused)
            .Select(file => $"{file.FileName} was refused. {file.Message}");

    public static IEnumerable<string> Of(IReadOnlyList<TrainResult> results) =>
        results
            .Where(result => result.Outcome == TrainOutcome.Failed)
            .Select(result => $"{result.Model} could not be trained. {result.Message}");

    public static IEnumerable<string> Of(IReadOnlyList<ScoreResult> results) =>
        results
            .Where(result => result.Outcome is ScoreOutcome.Failed or ScoreOutcome.OutOfReach)
            .Select(result => $"{result.Model} could not be scored. {result.Message}");

    public static string Describe(CheckResult check) =>
        check.Error is not null
            ? $"Check {check.Name} could not run. {check.Error}"
            : $"Check {check.Name} found {Words.Count(check.FailingRows, "row")}. {check.Meaning}\n"
                + $"  First row: {check.Example}";

    public static string BlockedBy(string check) =>
        $"No model was trained, because the blocking check {check} failed when it last ran. "
        + "Mend the data, and run `warehouse check`.";
}
