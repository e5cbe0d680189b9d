using Warehouse.Pipeline;
using Warehouse.Pipeline.Planning;

namespace Warehouse.Cli.Printing;

/// <summary>Words the results of `plan` and of `transform --verify`.</summary>
internal static class PlanText
{
    public static IEnumerable<string> Of(RunPlan plan)
    {
        List<string> lines =
        [
            .. plan.Migrations.Select(name => $"Would apply {name}"),
            .. plan.Dropped.Select(name => $"Would drop {name}"),
            .. plan.Created.Select(name => $"Would create {name}"),
            .. plan.Altered.Select(name => $"Would alter {name}"),
            .. plan.Settings.Select(name => $"Would set the rows of {name}"),
            .. plan.Rebuilt.Select(name => $"Would rebuild {name}"),
            .. plan.Updated.Select(name => $"Would run {name} on the loads that changed"),
            .. plan.WaitingLoads.Select(load => $"Load {load.LoadId}, {load.FileName}, is waiting to be transformed."),
        ];
        if (lines.Count == 0)
        {
            return plan.Mistakes.Count == 0 ? ["Nothing would change."] : [];
        }

        var text = new DifferenceText("before", "after");
        return plan.Differences switch
        {
            null => lines,
            [] => [.. lines, "", "No table or view would differ."],
            var differences => [.. lines, .. differences.SelectMany(difference => text.Of(difference).Prepend(""))],
        };
    }

    public static IEnumerable<string> Of(RebuildVerdict verdict)
    {
        var text = new DifferenceText("stored", "rebuilt");
        var sound = verdict.Same.Count + verdict.WithLeftovers.Count;
        return
        [
            .. verdict.Differences.SelectMany(difference => text.Of(difference).Append("")),
            .. verdict.Waiting.Select(table => $"{table} is waiting for `warehouse transform`, and was not compared."),
            .. verdict.WithLeftovers.Select(table =>
                $"{table} is a lookup table, and also keeps rows of earlier loads."
            ),
            $"Compared {Words.Count(sound + verdict.Differences.Count, "table")} with a rebuild: "
                + $"{sound} sound, {verdict.Differences.Count} different.",
        ];
    }
}
