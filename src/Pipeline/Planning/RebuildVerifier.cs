using Warehouse.Database;
using Warehouse.Database.Embedded;
using Warehouse.Dialect;
using Warehouse.Pipeline.Comparing;
using Warehouse.Transformer;
using Warehouse.Transformer.Running;

namespace Warehouse.Pipeline.Planning;

/// <param name="Same">The tables that hold what a rebuild gives.</param>
/// <param name="WithLeftovers">The lookup tables that hold what a rebuild gives, and rows no longer used.</param>
/// <param name="Waiting">The tables that were not compared, because the next transform will change them.</param>
/// <param name="Differences">Before is what is stored, and after is the rebuild.</param>
internal sealed record RebuildVerdict(
    IReadOnlyList<string> Same,
    IReadOnlyList<string> WithLeftovers,
    IReadOnlyList<string> Waiting,
    IReadOnlyList<ObjectDifference> Differences
);

/// <summary>Rebuilds a copy of a warehouse from staging, and compares the procedures' tables with the copy's.</summary>
internal sealed class RebuildVerifier(Workspace workspace)
{
    /// <param name="names">What to compare, as `transform` takes it. None means every table.</param>
    public RebuildVerdict Verify(IReadOnlyList<string> names)
    {
        var isOnServer = workspace.Engine is not EmbeddedEngine;
        if (isOnServer && !workspace.Definitions.HasProject && ProjectNotice.HasProject(workspace.Engine))
        {
            throw new UsageException("A server's warehouse is rebuilt from its files, so give --project.");
        }

        using var session = workspace.Engine.Connect();
        var deployed = DeployedTransform.ReadAll(session);
        var graph = new TransformGraph(deployed.Select(entry => entry.Transform));
        var selected = Selected(graph, names);
        var plan = PendingWork.Read(workspace);
        string[] due = [.. plan.Rebuilt, .. plan.Updated, .. plan.Dropped];
        var waiting = selected.FindAll(procedure => due.Contains(procedure.Name.ToString()));
        var current = selected.Except(waiting).ToList();

        var verdict = new RebuildVerdict([], [], [.. TablesOf(waiting).Select(table => table.ToString())], []);
        if (current.Count == 0)
        {
            return verdict;
        }

        using var scratch = new ScratchWarehouse(workspace);
        scratch.Build(inputs: current.SelectMany(graph.Inputs).ToHashSet(), isFull: true);
        using var comparison = new BuildComparison(workspace, scratch.Workspace.Engine, graph);
        var compared = CompareAll(comparison, TablesOf(current));

        var builtIn = deployed.Where(entry => entry.IsBuiltIn).Select(entry => entry.Transform).Intersect(current);
        var lookups = builtIn.SelectMany(comparison.LookupsOf).ToHashSet();
        var different = compared.FindAll(table => !table.IsSame);
        var withLeftovers = different.FindAll(table =>
            table is { OnlyAfter: 0, OnlyBefore: > 0 } && lookups.Contains(ObjectName.Parse(table.Name))
        );
        return verdict with
        {
            Same = [.. compared.Except(different).Select(table => table.Name)],
            WithLeftovers = withLeftovers.ConvertAll(table => table.Name),
            Differences = [.. different.Except(withLeftovers)],
        };
    }

    private static List<Transform> Selected(TransformGraph graph, IReadOnlyList<string> names) =>
        names.Count == 0
            ? [.. graph.Procedures]
            : [.. graph.Procedures.Intersect(new TransformSelection(graph).Named(names))];

    private static List<ObjectName> TablesOf(IEnumerable<Transform> procedures) =>
        [.. procedures.SelectMany(procedure => procedure.OwnTables)];

    private List<ObjectDifference> CompareAll(BuildComparison comparison, List<ObjectName> tables)
    {
        var compared = new List<ObjectDifference>();
        foreach (var table in tables)
        {
            workspace.Feedback.Progress(new("compare", compared.Count, tables.Count, "tables"));
            compared.Add(comparison.Compare(table));
        }

        return compared;
    }
}
