using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Transformer.StoredViews;
using static Warehouse.Database.SqlText;

namespace Warehouse.Transformer.Deploying;

/// <summary>A view, procedure or function to deploy. It is altered if it exists, and otherwise created.</summary>
internal sealed record TransformDeploy(Transform Transform, DefinitionFile File, bool Exists);

/// <summary>The views, procedures and functions to create, alter and drop, found by checksum.</summary>
internal sealed record TransformChanges(IReadOnlyList<TransformDeploy> Deploys, IReadOnlyList<Transform> Drops)
{
    /// <summary>SQL Server takes no more rows than this in one VALUES clause.</summary>
    private const int MostRowsPerInsert = 1000;

    /// <param name="tablesChange">
    /// A view keeps the column types that it was made with, so after a migration all are made again.
    /// </param>
    public static TransformChanges Between(
        IReadOnlyList<DeployedTransform> deployed,
        Definitions definitions,
        bool tablesChange
    )
    {
        var files = definitions.In("transforms");

        // A run without the project leaves the project's objects alone.
        var managed = deployed
            .Where(entry => entry.IsBuiltIn || definitions.HasProject)
            .Select(entry => entry.Transform)
            .ToList();
        if (!tablesChange && IsCurrent(managed, files))
        {
            return new([], []);
        }

        var parsed = Transform.ParseAll(files);
        var graph = new TransformGraph(parsed.Keys);
        var current = deployed.ToDictionary(entry => entry.Transform.Name, entry => entry.Transform);
        bool Differs(Transform transform) => !IsSame(transform, current.GetValueOrDefault(transform.Name));
        var deploys = graph
            .Views.Where(view => tablesChange || graph.WithItsViews(view).Any(Differs))
            .Concat(graph.Procedures.Where(Differs))
            .Select(transform => new TransformDeploy(
                transform,
                parsed[transform],
                Exists: current.GetValueOrDefault(transform.Name)?.Kind == transform.Kind
            ));

        var old = new TransformGraph(managed);
        var drops = old
            .Views.Concat(old.Procedures)
            .Reverse()
            .Where(gone => !parsed.Keys.Any(kept => kept.Name == gone.Name && kept.Kind == gone.Kind));
        return new([.. deploys], [.. drops]);
    }

    /// <summary>An object that exists is altered, not made anew, so that the grants on it survive.</summary>
    public IReadOnlyList<SqlScript> Scripts()
    {
        if (Deploys.Count == 0 && Drops.Count == 0)
        {
            return [];
        }

        var tableDrops = Drops
            .Select(StoredNames.OfProcedure)
            .OfType<StoredNames>()
            .Select(names => new SqlScript(names.Table.ToString(), $"DROP TABLE IF EXISTS {names.Table.Quoted};"));
        var bookkeeping = new SqlScript("meta.transform", string.Join('\n', Bookkeeping()));
        return [.. Drops.Select(DropScript), .. tableDrops, .. Deploys.SelectMany(DeployScripts), bookkeeping];
    }

    /// <summary>Tells, with no parsing, that these files are deployed and their rebuild reasons known.</summary>
    private static bool IsCurrent(List<Transform> deployed, IReadOnlyList<DefinitionFile> files)
    {
        // The three transforms of a stored view all have the checksum of its file.
        var checksums = deployed.Select(transform => transform.Checksum).Distinct();
        if (!files.Select(file => file.Checksum).Order().SequenceEqual(checksums.Order()))
        {
            return false;
        }

        var graph = new TransformGraph(deployed);
        return graph.Procedures.All(procedure => graph.Sources(procedure).All(procedure.RebuildReasons.ContainsKey));
    }

    /// <summary>The same text reads more, or less, when a function that it calls gains or loses its file.</summary>
    private static bool IsSame(Transform wanted, Transform? deployed) =>
        wanted.Checksum == deployed?.Checksum
        && wanted.Reads.SetEquals(deployed.Reads)
        && wanted.Writes.SetEquals(deployed.Writes)
        && wanted.RebuildReasons.ToHashSet().SetEquals(deployed.RebuildReasons);

    private static SqlScript DropScript(Transform gone) =>
        new(gone.Name.ToString(), $"DROP {KindOf(gone).ToUpperInvariant()} IF EXISTS {gone.Name.Quoted};");

    private static IEnumerable<SqlScript> DeployScripts(TransformDeploy deploy)
    {
        var script = deploy.Exists ? ScriptEdits.WithVerb(deploy.File.Script, "ALTER") : deploy.File.Script;
        return [script, .. RemadeBy(deploy)?.TableScripts() ?? []];
    }

    /// <summary>A stored view's table is made anew with its SELECT, whose columns may have changed.</summary>
    private static StoredView? RemadeBy(TransformDeploy deploy) =>
        deploy.Transform.Name == deploy.Transform.Stored?.Names.Query ? deploy.Transform.Stored : null;

    private static IEnumerable<string> SourceRows(Transform procedure) =>
        procedure.RebuildReasons.Select(source =>
        {
            var reason = source.Value is null ? "NULL" : Literal(source.Value);
            return $"({NameOf(procedure)}, {Literal(source.Key.ToString())}, {reason})";
        });

    private static string KindOf(Transform transform) => transform.Kind.ToString().ToLowerInvariant();

    private static string NameOf(Transform transform) => Literal(transform.Name.ToString());

    private static IEnumerable<string> Inserts(string target, IEnumerable<string> rows) =>
        rows.Chunk(MostRowsPerInsert)
            .Select(chunk => $"INSERT INTO {target} VALUES\n    {string.Join(",\n    ", chunk)};");

    private static string TransformRow(TransformDeploy deploy)
    {
        var transform = deploy.Transform;
        var isBuiltIn = deploy.File.IsBuiltIn ? 1 : 0;
        return $"({NameOf(transform)}, '{KindOf(transform)}', '{transform.Checksum}', {isBuiltIn}, SYSUTCDATETIME())";
    }

    private static IEnumerable<string> DependencyRows(Transform transform)
    {
        var reads = transform.Reads.Select(name => Row(name, isWritten: 0));
        var writes = transform.Writes.Select(name => Row(name, isWritten: 1));
        return reads.Concat(writes);

        string Row(ObjectName name, int isWritten) => $"({NameOf(transform)}, {Literal(name.ToString())}, {isWritten})";
    }

    /// <summary>The statements that record these changes in meta.transform and the tables beside it.</summary>
    private List<string> Bookkeeping()
    {
        List<string> statements = [];
        if (Drops.Count > 0)
        {
            var dropped = string.Join(", ", Drops.Select(NameOf));
            statements.Add($"DELETE FROM meta.transform WHERE name IN ({dropped});");
            statements.Add($"DELETE FROM meta.transform_load WHERE transform IN ({dropped});");
        }

        var deployed = Deploys.Select(deploy => deploy.Transform).ToList();
        var changed = string.Join(", ", Drops.Concat(deployed).Select(NameOf));
        statements.Add($"DELETE FROM meta.transform_dependency WHERE transform IN ({changed});");
        foreach (var altered in Deploys.Where(deploy => deploy.Exists).Select(deploy => deploy.Transform))
        {
            statements.Add(
                $"UPDATE meta.transform SET checksum = '{altered.Checksum}', deployed_at = SYSUTCDATETIME() "
                    + $"WHERE name = {NameOf(altered)};"
            );
        }

        var created = Deploys.Where(deploy => !deploy.Exists).Select(TransformRow);
        statements.AddRange(Inserts("meta.transform (name, kind, checksum, is_built_in, deployed_at)", created));

        var dependencies = deployed.SelectMany(DependencyRows);
        statements.AddRange(Inserts("meta.transform_dependency (transform, object_name, is_written)", dependencies));

        var procedures = Drops.Concat(deployed).Where(transform => transform.IsProcedure).Select(NameOf).ToList();
        if (procedures.Count > 0)
        {
            statements.Add($"DELETE FROM meta.transform_source WHERE transform IN ({string.Join(", ", procedures)});");
        }

        var sources = deployed.SelectMany(SourceRows);
        statements.AddRange(Inserts("meta.transform_source (transform, staging_table, rebuild_reason)", sources));
        foreach (var stored in Deploys.Select(RemadeBy).OfType<StoredView>())
        {
            var procedure = Literal(stored.Names.Procedure.ToString());
            statements.Add($"UPDATE meta.transform SET built_version = NULL WHERE name = {procedure};");
        }

        return statements;
    }
}
