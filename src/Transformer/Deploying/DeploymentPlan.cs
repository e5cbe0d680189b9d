using Warehouse.Dialect;

namespace Warehouse.Transformer.Deploying;

/// <summary>A pending deployment, and the scripts that go around its migrations.</summary>
/// <param name="Deployed">The transforms that the warehouse has before it.</param>
internal sealed record DeploymentPlan(
    Deployment Deployment,
    IReadOnlyList<DeployedTransform> Deployed,
    IReadOnlyList<SqlScript> BeforeMigrations,
    MigrationEffects Effects,
    IReadOnlyList<SqlScript> AfterMigrations
)
{
    /// <summary>Whether it changes a warehouse that is in use, and does not make a new one.</summary>
    public bool ChangesAWarehouse => Deployed.Count > 0 && !Deployment.IsEmpty;

    /// <summary>Whether a table that has been built may be empty or wrong after it, until that is rebuilt.</summary>
    public bool SpoilsBuiltTables =>
        Deployed.Any(entry =>
            entry.BuiltVersion is not null && Deployment.Rebuilt.Contains(entry.Transform.Name.ToString())
        );
}
