using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Migrations;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Transformer.Deploying.Settings;

namespace Warehouse.Transformer.Deploying;

/// <summary>Brings settings tables to what the project's CSV files say.</summary>
internal sealed class SettingsFiles(Workspace workspace)
{
    /// <summary>The built-in tables that are for people to edit have names that end so.</summary>
    private const string RuleSuffix = "_rule";

    private static readonly string[] ToolSchemas = ["staging", "meta", "ml", "sys", "information_schema"];

    private IReadOnlyList<DefinitionFile> Migrations => workspace.Definitions.In("migrations");

    /// <summary>
    /// One script for each table whose rows differ from its file's. They run after the migrations, in the deployment's
    /// transaction, and each is named for its table.
    /// </summary>
    /// <param name="session">Null where the database does not exist yet.</param>
    /// <param name="tablesChange">Migrations run first, so a table may be missing or have other columns.</param>
    public IReadOnlyList<SqlScript> Scripts(ISession? session, bool tablesChange)
    {
        var files = workspace.Definitions.In("settings");
        if (files.Count == 0)
        {
            return [];
        }

        var pending = tablesChange ? new Migrator(workspace).Pending() : [];
        var scripts = new List<SqlScript>();
        foreach (var file in files)
        {
            var name = TableOf(file, files);
            var isMigrated = pending.Any(migration => Mentions(migration, name));
            var stored = session?.Describe(name);
            var table = Read(file, name, stored, isMigrated);
            var canCompare = stored is not null && !isMigrated;
            if (!canCompare || !table.IsStoredIn(session!))
            {
                scripts.Add(table.Script());
            }
        }

        return scripts;
    }

    private static bool Mentions(DefinitionFile file, ObjectName table) =>
        file.Text.Contains(table.Name, StringComparison.OrdinalIgnoreCase);

    private static IReadOnlyDictionary<ObjectName, DeclaredTable> TablesOf(IEnumerable<DefinitionFile> migrations) =>
        DeclaredTables.Of(migrations.Select(file => file.Script));

    private static ObjectName TableOf(DefinitionFile file, IEnumerable<DefinitionFile> all)
    {
        if (all.FirstOrDefault(other => other != file && other.Name.Is(file.Name)) is { } twin)
        {
            throw new WarehouseException($"{file.Path} and {twin.Path} are for the same table. Keep one of them.");
        }

        return file.Name.Split('.') is [{ Length: > 0 } schema, { Length: > 0 } table]
            ? new(schema, table)
            : throw new WarehouseException($"{file.Path} must be named for its table, as SCHEMA.TABLE.csv.");
    }

    /// <param name="stored">The table's columns now, or null if it does not exist.</param>
    /// <param name="isMigrated">A pending migration may change the table, so its columns come from the text.</param>
    private SettingsTable Read(DefinitionFile file, ObjectName name, IReadOnlyList<Column>? stored, bool isMigrated)
    {
        var migrations = Migrations.Where(migration => !migration.IsBuiltIn || Mentions(migration, name)).ToList();
        var isBuiltIn = TablesOf(migrations.Where(migration => migration.IsBuiltIn)).ContainsKey(name);
        RefuseOtherWriters(file, name, isBuiltIn);

        var declared = TablesOf(migrations).GetValueOrDefault(name);
        if (declared is null && stored is null)
        {
            throw MissingTable.Error(file, name, TablesOf(Migrations).Keys);
        }

        var declaredColumns = declared?.Columns ?? [];
        var usesDeclaration = stored is null || (isMigrated && declared is not null);
        var columns = usesDeclaration ? declaredColumns : [.. stored!.Select(WithDeclaredRules)];
        return new(name, columns, isBuiltIn ? declared?.Rows ?? [] : [], new SettingsCsv(file));

        DeclaredColumn WithDeclaredRules(Column column) =>
            declaredColumns.Find(known => known.Name.Is(column.Name)) is { } known
                ? known with
                {
                    Column = column,
                }
                : new(column);
    }

    private void RefuseOtherWriters(DefinitionFile file, ObjectName name, bool isBuiltIn)
    {
        var transforms = Transform
            .ParseAll(workspace.Definitions.In("transforms").Where(script => Mentions(script, name)))
            .Keys;
        var isToolsOwn = isBuiltIn
            ? !name.Name.EndsWith(RuleSuffix, StringComparison.OrdinalIgnoreCase)
            : ToolSchemas.Any(name.IsIn);
        var writer = transforms.FirstOrDefault(transform => transform.Writes.Contains(name));
        var reason = name switch
        {
            _ when transforms.Any(transform => transform.Name == name) => "it is a transform",
            _ when writer is not null => $"the procedure {writer.Name} writes it",
            _ when name.IsIn("staging") => "the loader writes it",
            _ when isToolsOwn => "the tool writes it",
            _ => null,
        };
        if (reason is not null)
        {
            throw new WarehouseException(
                $"{file.Path}: {name} is not a settings table, because {reason}. Remove or rename the file."
            );
        }
    }
}
