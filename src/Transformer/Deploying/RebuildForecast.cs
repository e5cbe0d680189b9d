using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Deploying;

/// <summary>Works out which procedures a deployment makes stale. Each list is in running order.</summary>
internal static class RebuildForecast
{
    /// <summary>The procedures that write or read a table within this reach, and those that stand on them.</summary>
    public static IEnumerable<Transform> Reached(TransformGraph graph, MigrationReach reach) =>
        graph.Procedures.Where(procedure => graph.Lineage(procedure).SelectMany(DataOf).Any(reach.MayChange));

    /// <summary>The procedures that are new, that have changed text behind them, or that a script reaches.</summary>
    /// <param name="reaches">Those of the deployment's migrations and settings scripts.</param>
    public static List<string> Of(
        IReadOnlyList<DeployedTransform> deployed,
        TransformChanges changes,
        IReadOnlyList<MigrationReach> reaches
    )
    {
        var old = deployed.ToDictionary(entry => entry.Transform.Name, entry => entry.Transform);
        var arriving = changes.Deploys.Select(deploy => deploy.Transform).ToList();
        var leaving = changes.Drops.Concat(arriving).Select(transform => transform.Name).ToHashSet();
        var before = new TransformGraph(old.Values);
        var after = new TransformGraph(old.Values.Where(kept => !leaving.Contains(kept.Name)).Concat(arriving));
        var reached = reaches.SelectMany(reach => Reached(after, reach)).ToHashSet();

        bool HasNewText(Transform procedure) =>
            !old.TryGetValue(procedure.Name, out var previous)
            || !TextBehind(previous, before).SetEquals(TextBehind(procedure, after));

        var stale = after.Procedures.Where(procedure => reached.Contains(procedure) || HasNewText(procedure));
        return [.. stale.Select(procedure => procedure.Name.ToString())];
    }

    // Every procedure names tables in meta, which hold the tool's records and no subject's data.
    private static IEnumerable<ObjectName> DataOf(Transform step) =>
        step.Reads.Concat(step.Writes).Where(name => !name.IsIn("meta"));

    private static HashSet<string> TextBehind(Transform procedure, TransformGraph graph) =>
        [.. graph.Lineage(procedure).Select(step => step.Checksum)];
}
