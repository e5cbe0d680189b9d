using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Deploying;

/// <summary>Brings settings tables to what the project's CSV files say.</summary>
internal sealed class SettingsFiles(Workspace workspace)
{
    /// <summary>
    /// One script for each table whose rows differ from its file's. They run after the migrations, in the deployment's
    /// transaction, and each is named for its table.
    /// </summary>
    /// <param name="session">Null where the database does not exist yet.</param>
    /// <param name="tablesChange">Migrations run first, so a table may not exist yet, or may have other columns.</param>
    public IReadOnlyList<SqlScript> Scripts(ISession? session, bool tablesChange) =>
        workspace.Definitions.In("settings").Count == 0
            ? []
            : throw new UsageException($"Not built: {session}{tablesChange}");
}
