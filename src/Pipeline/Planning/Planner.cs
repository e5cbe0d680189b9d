using Warehouse.Database;
using Warehouse.Database.Embedded;
using Warehouse.Database.Migrations;
using Warehouse.Dialect;
using Warehouse.Pipeline.Comparing;
using Warehouse.Transformer;

namespace Warehouse.Pipeline.Planning;

/// <summary>Works out what the next run would change and whether it would fail. It only reads the warehouse.</summary>
internal sealed class Planner(Workspace workspace)
{
    private readonly Mistakes mistakes = new(isForServer: workspace.Engine is not EmbeddedEngine);

    /// <param name="buildsAside">Whether to make the change in a copy too, and compare the rows.</param>
    public RunPlan Plan(bool buildsAside)
    {
        var graph = Bind();
        var plan = new RunPlan();
        mistakes.Try(() => plan = PendingWork.Read(workspace));
        if (buildsAside && mistakes.Found.Count == 0)
        {
            mistakes.Try(() => plan = plan with { Differences = Differences(plan, graph) });
        }

        return plan with
        {
            Mistakes = mistakes.Found,
            Unchecked = mistakes.Unchecked,
        };
    }

    private TransformGraph? Bind()
    {
        using var scratch = new ScratchWarehouse(workspace);
        return new ProjectBinder(scratch, mistakes).Bind();
    }

    private List<ObjectDifference> Differences(RunPlan plan, TransformGraph? graph)
    {
        if (graph is null)
        {
            throw new WarehouseException(
                "--diff builds on the embedded engine, which cannot run this project. "
                    + "Run it in a second database, and compare the two with `warehouse diff`."
            );
        }

        var migrated = MigratedTables();
        string[] named = [.. plan.Created, .. plan.Altered, .. plan.Rebuilt, .. plan.Updated, .. plan.Settings];
        HashSet<ObjectName> changed = [.. named.Select(ObjectName.Parse), .. migrated];
        var affected = graph
            .Procedures.Concat(graph.Views)
            .Where(transform =>
                graph.Lineage(transform).Any(step => changed.Contains(step.Name) || step.Reads.Overlaps(changed))
            )
            .ToList();

        var others = migrated.Concat(plan.Settings.Concat(plan.Dropped).Select(ObjectName.Parse));
        var objects = others
            .Concat(affected.SelectMany(transform => transform.OwnTables.Append(transform.Name)))
            .Where(name => !name.IsIn("work") && !name.IsIn("meta"))
            .Distinct()
            .ToList();
        if (objects.Count == 0 && plan.Migrations.Count == 0)
        {
            return [];
        }

        using var scratch = new ScratchWarehouse(workspace);
        scratch.Build(inputs: affected.SelectMany(graph.Inputs).Concat(migrated).ToHashSet(), isFull: false);
        using var comparison = new BuildComparison(workspace, scratch.Workspace.Engine, graph);
        var differences = new List<ObjectDifference>();
        foreach (var (done, name) in objects.Index())
        {
            workspace.Feedback.Progress(new("compare", done, objects.Count, "tables and views"));
            mistakes.Try(() => differences.Add(comparison.Compare(name)));
        }

        return differences.FindAll(difference => !difference.IsSame);
    }

    /// <summary>The tables that a pending migration names, and so may change.</summary>
    private List<ObjectName> MigratedTables()
    {
        if (!workspace.Engine.Exists)
        {
            return [];
        }

        var pending = new Migrator(workspace).Pending();
        using var session = workspace.Engine.Connect();
        return ScratchWarehouse
            .TablesAndViews(session)
            .FindAll(table => pending.Any(file => ScratchWarehouse.Mentions(file, table)));
    }
}
