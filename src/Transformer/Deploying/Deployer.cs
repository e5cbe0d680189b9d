using Warehouse.Database;
using Warehouse.Database.Fabric;
using Warehouse.Database.Migrations;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Deploying;

/// <summary>What a deployment does or would do, each list in its order.</summary>
internal sealed record Deployment(
    IReadOnlyList<string> Migrations,
    IReadOnlyList<string> Created,
    IReadOnlyList<string> Altered,
    IReadOnlyList<string> Dropped
)
{
    /// <summary>The settings tables whose rows are brought to what the project's files say.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>The procedures that must be rebuilt because of it, with those that stand on them.</summary>
    public IReadOnlyList<string> Rebuilt { get; init; } = [];

    public bool IsEmpty => Migrations.Count + Settings.Count + Created.Count + Altered.Count + Dropped.Count == 0;
}

/// <summary>Brings a database's tables, views and procedures to what the definition files say.</summary>
internal sealed class Deployer(Workspace workspace)
{
    private readonly Migrator migrator = new(workspace);

    public Deployment Plan() => Prepare().Deployment;

    /// <summary>The pending deployment as one script for sqlcmd.</summary>
    public string Script()
    {
        var plan = Prepare();
        return DeploymentScript.Write(
            [Adapted(plan.BeforeMigrations), .. migrator.Scripts(), Adapted(plan.AfterMigrations)],
            isFabric: workspace.Engine is FabricScripts
        );
    }

    public Deployment Apply()
    {
        var plan = Prepare();
        if (plan.Deployment.Migrations.Count > 0)
        {
            Execute(plan.BeforeMigrations);
            migrator.Apply();
        }

        Execute(plan.AfterMigrations);
        return plan.Deployment;
    }

    private static List<string> Names(IEnumerable<Transform> transforms) =>
        [.. transforms.Select(transform => transform.Name.ToString())];

    private IReadOnlyList<SqlScript> Adapted(TransformChanges changes) => workspace.Engine.Adapt(changes.Scripts());

    private void Execute(TransformChanges changes)
    {
        if (changes.Deploys.Count + changes.Drops.Count > 0)
        {
            using var session = workspace.Engine.Connect();
            session.ExecuteTogether(Adapted(changes));
        }
    }

    private DeploymentPlan Prepare()
    {
        var migrations = migrator.Pending();
        var tablesChange = migrations.Count > 0;
        using var session = workspace.Engine.Exists ? workspace.Engine.Connect() : null;
        var deployed = session is null ? [] : DeployedTransform.ReadAll(session);
        var changes = TransformChanges.Between(deployed, workspace.Definitions, tablesChange);

        var deployment = new Deployment(
            [.. migrations.Select(file => Path.GetFileName(file.Path))],
            Names(changes.Deploys.Where(deploy => !deploy.Exists).Select(deploy => deploy.Transform)),
            Names(changes.Deploys.Where(deploy => deploy.Exists).Select(deploy => deploy.Transform)),
            Names(changes.Drops)
        )
        {
            Rebuilt = RebuildForecast.Of(
                deployed,
                changes,
                [.. migrations.Select(file => MigrationReach.Of(file.Script))]
            ),
        };
        if (!tablesChange || !workspace.Engine.BindsViewsToTables)
        {
            return new(deployment, new([], []), changes);
        }

        // Such an engine lets no migration drop or alter a table that a view reads, so the views go first.
        var managed = deployed.Where(entry => entry.IsBuiltIn || workspace.Definitions.HasProject);
        var views = new TransformGraph(managed.Select(entry => entry.Transform)).Views;
        var remaining = deployed.FindAll(entry => !views.Contains(entry.Transform));
        return new(
            deployment,
            new([], [.. views.Reverse()]),
            TransformChanges.Between(remaining, workspace.Definitions, tablesChange)
        );
    }

    private sealed record DeploymentPlan(
        Deployment Deployment,
        TransformChanges BeforeMigrations,
        TransformChanges AfterMigrations
    );
}
