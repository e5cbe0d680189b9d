using Warehouse.Pipeline;
using Warehouse.Transformer.Running;

namespace Warehouse.Cli.Printing;

/// <summary>Words what `transform` did: how many of each source's rows were kept, and why the rest were not.</summary>
internal static class TransformText
{
    public static IEnumerable<string> Summary(TransformResult result)
    {
        var duration = Words.Duration(result.Procedures.Sum(run => run.Seconds));
        yield return result.Procedures.Count == 0
            ? "The transforms are up to date."
            : $"Ran {Words.Count(result.Procedures.Count, "transform")} in {duration}.";
        foreach (var reason in result.Procedures.Select(run => run.RebuildReason).OfType<string>().Distinct())
        {
            yield return $"  Rebuilt in full: {reason}.";
        }

        foreach (var outcomes in result.Outcomes.GroupBy(outcome => outcome.Source))
        {
            yield return $"  {outcomes.Key}: {Tally(outcomes)}.";
        }
    }

    /// <summary>A file of which every row was excluded is usually the wrong file.</summary>
    public static IEnumerable<string> Warnings(TransformResult result) =>
        result
            .Outcomes.GroupBy(outcome => (outcome.LoadId, outcome.FileName))
            .Where(load => !load.Any(outcome => outcome.Outcome is "kept" or "duplicate" or "superseded" or "gone"))
            .Select(load =>
                $"No row of {load.Key.FileName} was kept: {Tally(load)}. `warehouse unload {load.Key.LoadId}` "
                + "takes it out."
            );

    /// <summary>The kept rows first, and then the other outcomes from the commonest down.</summary>
    private static string Tally(IEnumerable<RowOutcome> outcomes)
    {
        var tallies = outcomes
            .GroupBy(outcome => outcome.Outcome)
            .Select(group => (Outcome: group.Key, Rows: group.Sum(outcome => outcome.Rows)))
            .OrderBy(tally => tally.Outcome != "kept")
            .ThenByDescending(tally => tally.Rows);
        return string.Join(", ", tallies.Select(tally => Describe(tally.Outcome, tally.Rows)));
    }

    private static string Describe(string outcome, long rows) =>
        outcome switch
        {
            "kept" => $"{Words.Number(rows)} kept",
            "duplicate" => Words.Count(rows, "duplicate"),
            "superseded" or "gone" => $"{Words.Number(rows)} {outcome}",
            _ => $"{Words.Number(rows)} excluded as {outcome}",
        };
}
