using Warehouse.Pipeline;
using Warehouse.Transformer.Deploying;

namespace Warehouse.Cli.Printing;

/// <summary>Words what `migrate` has done, or would do.</summary>
internal static class DeploymentText
{
    private const string UpToDate = "The database is up to date.";

    public static IEnumerable<string> Done(Deployment deployment)
    {
        if (deployment.IsEmpty)
        {
            yield return UpToDate;
            yield break;
        }

        yield return $"Applied {Words.Count(deployment.Migrations.Count, "migration")}. "
            + $"Views, procedures and functions: {deployment.Created.Count} created, "
            + $"{deployment.Altered.Count} altered, {deployment.Dropped.Count} dropped.";
        if (deployment.Settings.Count > 0)
        {
            yield return $"Updated the settings in {string.Join(", ", deployment.Settings)}.";
        }
    }

    /// <summary>A new procedure has no rows to lose, so only the others earn a warning.</summary>
    public static string? AwaitedRebuild(Deployment deployment)
    {
        var stale = deployment.Rebuilt.Except(deployment.Created).ToList();
        return stale.Count == 0
            ? null
            : $"The tables of {string.Join(", ", stale)} may be empty or out of date until `warehouse transform` runs.";
    }

    public static IEnumerable<string> Planned(Deployment deployment) =>
        deployment.IsEmpty
            ? [UpToDate]
            :
            [
                .. deployment.Migrations.Select(name => $"Would apply {name}"),
                .. deployment.Settings.Select(name => $"Would update the settings in {name}"),
                .. deployment.Dropped.Select(name => $"Would drop {name}"),
                .. deployment.Created.Select(name => $"Would create {name}"),
                .. deployment.Altered.Select(name => $"Would alter {name}"),
                .. deployment.Rebuilt.Except(deployment.Created).Select(name => $"Would need a rebuild of {name}"),
            ];
}
