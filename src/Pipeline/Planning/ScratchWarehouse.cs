using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Embedded;
using Warehouse.Database.Migrations;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;
using Warehouse.Pipeline.Comparing;
using Warehouse.Transformer;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Pipeline.Planning;

/// <summary>
/// A temporary embedded warehouse on which a change is tried, while the real one is only read. Disposing removes it.
/// </summary>
internal sealed class ScratchWarehouse(Workspace real) : IDisposable
{
    private const string FileName = "scratch_warehouse.duckdb";

    private const string TableNames = """
        SELECT CONCAT(TABLE_SCHEMA, '.', TABLE_NAME) FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA <> 'sys'
        """;

    // These record what has been deployed and built, and the scratch warehouse keeps its own.
    private static readonly string[] BookkeepingPrefixes =
    [
        "meta.migration",
        "meta.project_migration",
        "meta.transform",
        "meta.changed_",
        "meta.load_outcome",
        "meta.column_meaning",
        "meta.dictionary_version",
    ];

    private readonly ScratchFolder folder = new();
    private Workspace? opened;

    public Workspace Workspace => opened ??= Open();

    public static List<ObjectName> TablesAndViews(ISession session) =>
        session.Query<string>(TableNames).ConvertAll(ObjectName.Parse);

    /// <summary>Makes the real warehouse's tables, with none of their loaded rows and no transforms.</summary>
    public void CopyStructure()
    {
        var pending = new Migrator(real).Pending();
        new Migrator(Workspace with { Definitions = real.Definitions.Where(file => !pending.Contains(file)) }).Apply();
        if (real.Engine.Exists)
        {
            AddObjectsMadeByHand();
        }
    }

    /// <summary>Does to a copy of the real warehouse what `transform` would do to it.</summary>
    /// <param name="inputs">The staging tables that matter. Only these are fetched from a server.</param>
    public void Build(IReadOnlySet<ObjectName> inputs, bool isFull)
    {
        if (real.Engine is EmbeddedEngine)
        {
            CopyFile();
        }
        else if (real.Engine.Exists)
        {
            CopyStructure();
            CopyRows(inputs);
        }

        new Deployer(Workspace).Apply();
        new TransformRunner(Workspace).Run(new() { IsFull = isFull });
    }

    public void Dispose()
    {
        opened?.Engine.Dispose();
        folder.Dispose();
    }

    private static bool IsBookkeeping(ObjectName table) =>
        BookkeepingPrefixes.Any(prefix => table.ToString().StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    private static HashSet<ObjectName> MadeByTransforms(IEnumerable<DeployedTransform> deployed) =>
        [.. deployed.SelectMany(entry => entry.Transform.OwnTables.Append(entry.Transform.Name))];

    private Workspace Open()
    {
        var options = new EngineOptions { Resources = real.Resources, Cancellation = real.Cancellation };
        return real with
        {
            Engine = Engines.Open(folder.PathOf(FileName), options),
            Feedback = new() { Progress = real.Feedback.Progress },
        };
    }

    // The log goes first, because closing the file itself after copying it lets go of this process's lock on it.
    private void CopyFile()
    {
        string[] endings = [".wal", ""];
        foreach (var ending in endings.Where(ending => File.Exists(real.Engine.Description + ending)))
        {
            using var source = File.OpenRead(real.Engine.Description + ending);
            using var copy = File.Create(folder.PathOf(FileName + ending));
            source.CopyToAsync(copy, real.Cancellation).GetAwaiter().GetResult();
        }
    }

    /// <summary>A transform may read a table or view that no file makes. An empty table stands in for it.</summary>
    private void AddObjectsMadeByHand()
    {
        using var source = real.Engine.Connect();
        using var scratch = Workspace.Engine.Connect();
        var known = MadeByTransforms(DeployedTransform.ReadAll(source)).Union(TablesAndViews(scratch));
        foreach (var name in TablesAndViews(source).Except(known).Where(name => !name.IsIn("meta")).Where(IsMentioned))
        {
            var columns = source
                .Describe(name)!
                .Select(column => $"{ObjectName.Quote(column.Name)} {column.Type} NULL");
            var creation = SqlText.Literal($"CREATE SCHEMA {ObjectName.Quote(name.Schema)}");
            scratch.Execute($"IF SCHEMA_ID({SqlText.Literal(name.Schema)}) IS NULL EXEC ({creation});");
            scratch.Execute($"CREATE TABLE {name.Quoted} ({string.Join(", ", columns)});");
        }
    }

    private bool IsMentioned(ObjectName name)
    {
        string[] folders = ["migrations", "transforms", "checks", "models", "reports"];
        return folders.SelectMany(real.Definitions.In).Any(file => !file.IsBuiltIn && Mentions(file, name));
    }

    /// <summary>Whether the file's text holds the name. This errs towards yes.</summary>
    public static bool Mentions(DefinitionFile file, ObjectName name) =>
        file.Text.Contains(name.Name, StringComparison.OrdinalIgnoreCase);

    private void CopyRows(IReadOnlySet<ObjectName> inputs)
    {
        using var source = real.Engine.Connect();
        using var scratch = Workspace.Engine.Connect();
        var built = MadeByTransforms(DeployedTransform.ReadAll(source));
        var tables = TablesAndViews(scratch)
            .Where(table => !built.Contains(table) && !IsBookkeeping(table))
            .Where(table => inputs.Contains(table) || !(table.IsIn("staging") || table.IsIn("ml")))
            .ToList();

        using var access = new EmbeddedAccess(Workspace.Engine, real.Cancellation);
        foreach (var (done, table) in tables.Index())
        {
            real.Feedback.Progress(new("copy", done, tables.Count, "tables"));
            if (RowFile.Write(real.Engine, table, folder.PathOf("rows.parquet"), real.Cancellation) is not { } rows)
            {
                continue;
            }

            var shared = scratch.Describe(table)!.Where(column => rows.Find(column.Name) is not null);
            var names = Sql.List(shared.Select(column => Sql.Name(column.Name)));
            var target = access.Catalog.Locate(table);
            access.Commands.Execute($"DELETE FROM {target}");
            access.Commands.Execute($"INSERT INTO {target} ({names}) SELECT {names} FROM {rows.Table}");
        }
    }
}
