using Warehouse.Database;
using Warehouse.Database.Fabric;
using Warehouse.Database.Meanings;
using Warehouse.Database.Migrations;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Running;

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

/// <summary>Brings a database's tables, views, procedures and functions to what the definition files say.</summary>
internal sealed class Deployer(Workspace workspace)
{
    /// <summary>False for a warehouse that is thrown away unread, which saves the time of describing it.</summary>
    public bool KeepsDictionary { get; init; } = true;

    public Deployment Plan() => Prepare().Deployment;

    /// <summary>The pending deployment as one script for sqlcmd.</summary>
    public string Script()
    {
        var plan = Prepare();
        var engine = workspace.Engine;
        return DeploymentScript.Write(
            [engine.Adapt(plan.BeforeMigrations), .. MigratorFor(plan).Scripts(), engine.Adapt(plan.AfterMigrations)],
            isFabric: engine is FabricScripts
        );
    }

    public Deployment Apply() => Apply(Prepare());

    public Deployment Apply(DeploymentPlan plan)
    {
        using var session = workspace.Engine.Connect();
        if (!plan.Deployment.IsEmpty)
        {
            Apply(plan, session);
        }
        else if (KeepsDictionary)
        {
            // A file of meanings may have been edited, or a DBA may have deployed from a script.
            new StoredDictionary(workspace, session).WriteIfStale();
        }

        return plan.Deployment;
    }

    /// <summary>Each migration commits by itself, unless the session is in a transaction.</summary>
    public void Apply(DeploymentPlan plan, ISession session)
    {
        Execute(session, plan.BeforeMigrations);
        MigratorFor(plan).Apply(session);
        Execute(session, plan.AfterMigrations);
        new HoldingChecks(workspace.Definitions, session).Remember();
        if (KeepsDictionary)
        {
            new StoredDictionary(workspace, session).Write();
        }
    }

    /// <summary>Works out what is pending, and changes nothing.</summary>
    public DeploymentPlan Prepare()
    {
        var migrations = new Migrator(workspace).Pending();
        foreach (var migration in migrations.Where(file => !file.IsBuiltIn))
        {
            TransactionEndings.Refuse(migration.Script);
        }

        MeaningsFile.Check(workspace.Definitions);

        var tablesChange = migrations.Count > 0;
        using var session = workspace.Engine.Exists ? workspace.Engine.Connect() : null;
        var deployed = session is null ? [] : DeployedTransform.ReadAll(session);
        var changes = TransformChanges.Between(deployed, workspace.Definitions, tablesChange);
        var settings = new SettingsFiles(workspace).Scripts(session, tablesChange);
        var effects = new MigrationEffects(session, deployed, migrations);

        var deployment = new Deployment(
            [.. migrations.Select(file => Path.GetFileName(file.Path))],
            Names(changes.Deploys.Where(deploy => !deploy.Exists).Select(deploy => deploy.Transform)),
            Names(changes.Deploys.Where(deploy => deploy.Exists).Select(deploy => deploy.Transform)),
            Names(changes.Drops)
        )
        {
            Settings = [.. settings.Select(script => script.File)],
            Rebuilt = RebuildForecast.Of(
                deployed,
                changes,
                [.. effects.Reaches, .. settings.Select(MigrationReach.Of)]
            ),
        };

        // An engine that binds views to tables lets no migration change a table that a view reads, so views go first.
        var viewsInTheWay = tablesChange && workspace.Engine.BindsViewsToTables ? ManagedViews(deployed) : [];
        if (viewsInTheWay.Count > 0)
        {
            var remaining = deployed.FindAll(entry => !viewsInTheWay.Contains(entry.Transform));
            changes = TransformChanges.Between(remaining, workspace.Definitions, tablesChange);
        }

        var before = new TransformChanges([], [.. viewsInTheWay.Reverse()]).Scripts();
        var hasBeenBuilt = deployed.Exists(entry => entry.BuiltVersion is not null);
        var marks = hasBeenBuilt ? RebuildMarks.Scripts(deployment.Rebuilt) : [];
        return new(deployment, deployed, before, effects, [.. settings, .. changes.Scripts(), .. marks]);
    }

    private static List<string> Names(IEnumerable<Transform> transforms) =>
        [.. transforms.Select(transform => transform.Name.ToString())];

    private Migrator MigratorFor(DeploymentPlan plan) => new(workspace) { ScriptsAfter = plan.Effects.After };

    private IReadOnlyList<Transform> ManagedViews(List<DeployedTransform> deployed)
    {
        var managed = deployed.Where(entry => entry.IsBuiltIn || workspace.Definitions.HasProject);
        return new TransformGraph(managed.Select(entry => entry.Transform)).Views;
    }

    private void Execute(ISession session, IReadOnlyList<SqlScript> scripts)
    {
        if (scripts.Count > 0)
        {
            session.ExecuteTogether(workspace.Engine.Adapt(scripts));
        }
    }
}
