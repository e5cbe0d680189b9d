using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Running;

namespace Warehouse.Transformer.Deploying;

/// <summary>
/// Writes the statements that follow a migration in its own transaction. They stop it if it has lost staged rows, and
/// mark the procedures whose tables it may have changed.
/// </summary>
internal sealed class MigrationEffects
{
    // A check that passed is reused on the same loads and text, but a migration can change rows under both.
    private static readonly SqlScript ExpireChecks = new(
        "meta.check_result",
        $"UPDATE meta.check_result SET data_version = '{CheckRecord.ExpiredVersion}' "
            + "WHERE is_blocking = 0 OR failing_rows = 0;"
    );

    private readonly Dictionary<DefinitionFile, MigrationReach> reaches = [];
    private readonly TransformGraph graph;
    private readonly List<string> loadedSources = [];

    /// <param name="session">Null where the database does not exist yet.</param>
    public MigrationEffects(
        ISession? session,
        IReadOnlyList<DeployedTransform> deployed,
        IReadOnlyList<DefinitionFile> migrations
    )
    {
        graph = new(deployed.Select(entry => entry.Transform));
        if (migrations.Count == 0 || session?.Describe(new("meta", "file_load")) is null)
        {
            return;
        }

        reaches = migrations.ToDictionary(file => file, file => MigrationReach.Of(file.Script));
        loadedSources = session.Query<string>(
            "SELECT DISTINCT source FROM meta.file_load WHERE status = 'loaded' AND rows_loaded > 0 ORDER BY source"
        );
    }

    public IEnumerable<MigrationReach> Reaches => reaches.Values;

    public IReadOnlyList<SqlScript> After(DefinitionFile migration)
    {
        if (!reaches.TryGetValue(migration, out var reach))
        {
            return [];
        }

        var guards = loadedSources
            .Where(source => !migration.IsBuiltIn && reach.MayChange(new("staging", source)))
            .Select(source => StagingGuard(migration, source));
        var marks = RebuildMarks.Scripts(RebuildForecast.Reached(graph, reach).Select(step => step.Name.ToString()));
        return marks.Count == 0 ? [.. guards] : [.. guards, .. marks, ExpireChecks];
    }

    /// <summary>A table that is dropped for good passes, so that a source can be retired.</summary>
    private static SqlScript StagingGuard(DefinitionFile migration, string source)
    {
        var table = new ObjectName("staging", source);
        var refusal =
            $"This migration would lose the loaded rows of {table}, which no rebuild can bring back, so it was not "
            + "applied. Change the table with ALTER TABLE, or copy its rows over in the same migration. Or take its "
            + "loads out with `warehouse unload`, migrate, and load the files again with `warehouse load`.";
        return new(
            migration.Path,
            $"""
            IF OBJECT_ID({SqlText.Literal(table.Quoted)}) IS NOT NULL
            BEGIN
                IF EXISTS (
                    SELECT load_id FROM meta.file_load
                    WHERE source = {SqlText.Literal(source)} AND status = 'loaded' AND rows_loaded > 0
                    EXCEPT
                    SELECT load_id FROM {table.Quoted})
                    THROW 50000, {SqlText.Literal(refusal)}, 1;
            END;
            """
        );
    }
}
