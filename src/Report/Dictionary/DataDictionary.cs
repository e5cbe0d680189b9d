using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Meanings;
using Warehouse.Dialect;
using Warehouse.Dialect.Lineage;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Report.Dictionary;

/// <summary>
/// Builds the report's data dictionary, with an entry for each table, view, procedure and function. Columns come from
/// the database, and meanings and lineage from the definitions.
/// </summary>
internal static class DataDictionary
{
    private static readonly string[] SchemaOrder = ["answers", "core", "features", "ml", "work", "staging", "meta"];

    public static List<Entry> Read(Definitions definitions, ISession session)
    {
        var catalogue = ReadCatalogue(session);
        var meanings = ColumnMeanings.Of(definitions);
        var transforms = definitions
            .In("transforms")
            .Select(file => ScriptOutline.Of(file.Script))
            .Where(transform => transform.Creates is not null)
            .ToList();

        var entries = new Dictionary<ObjectName, Entry>();

        foreach (var table in meanings.Tables.Where(catalogue.Contains))
        {
            var meaning = meanings.MeaningOf(table) ?? "";
            entries.TryAdd(table, new Entry(table, "table", meaning, ColumnsOf(table), WritersOf(table, transforms)));
        }

        var functions = ScriptOutline.FunctionsOf(transforms);
        foreach (var outline in transforms)
        {
            var name = outline.Creates!.Name;
            var kind = outline.Creates.Kind.ToString().ToLowerInvariant();
            var meaning = meanings.MeaningOf(name) ?? "";
            var reads = Sorted(outline.Reads.Except(outline.Writes).Union(outline.Calls.Intersect(functions)));
            entries.TryAdd(name, new Entry(name, kind, meaning, ColumnsOf(name), reads));
        }

        return
        [
            .. entries
                .Values.Select(entry => entry with { Sources = StagingTablesBehind(entry.Name, entries) })
                .OrderBy(entry => SchemaRank(entry.Name))
                .ThenBy(entry => entry.Name.ToString(), StringComparer.Ordinal),
        ];

        List<EntryColumn> ColumnsOf(ObjectName name) =>
            [.. catalogue[name].Select(row => Described(new(name, row.ColumnName), row.DataType))];

        EntryColumn Described(ObjectColumn column, string type) =>
            new(column.Name, type, meanings.MeaningOf(column)) { From = meanings.SourcesOf(column) };
    }

    private static ILookup<ObjectName, CatalogueRow> ReadCatalogue(ISession session)
    {
        var rows = session.Query<CatalogueRow>(
            """
            SELECT
                TABLE_SCHEMA AS table_schema, TABLE_NAME AS table_name,
                COLUMN_NAME AS column_name, DATA_TYPE AS data_type
            FROM INFORMATION_SCHEMA.COLUMNS
            ORDER BY ORDINAL_POSITION
            """
        );
        return rows.ToLookup(row => new ObjectName(row.TableSchema, row.TableName));
    }

    private static List<ObjectName> WritersOf(ObjectName table, List<ScriptOutline> transforms) =>
        Sorted(
            transforms.Where(transform => transform.Writes.Contains(table)).Select(transform => transform.Creates!.Name)
        );

    private static List<ObjectName> StagingTablesBehind(ObjectName start, Dictionary<ObjectName, Entry> entries)
    {
        var reached = new HashSet<ObjectName>();
        Visit(start);
        return Sorted(reached.Where(name => name.IsIn("staging") && name != start));

        void Visit(ObjectName name)
        {
            var isNew = reached.Add(name);

            // Every subject's procedure writes to meta, so a path through it would lead to all sources.
            if (!isNew || name.IsIn("meta") || !entries.TryGetValue(name, out var entry))
            {
                return;
            }

            foreach (var earlier in entry.From)
            {
                Visit(earlier);
            }
        }
    }

    /// <summary>A project's own schemas come after the built-in ones.</summary>
    private static int SchemaRank(ObjectName name)
    {
        var rank = Array.FindIndex(SchemaOrder, name.IsIn);
        return rank < 0 ? SchemaOrder.Length : rank;
    }

    private static List<ObjectName> Sorted(IEnumerable<ObjectName> names) =>
        [.. names.OrderBy(name => name.ToString(), StringComparer.Ordinal)];

    private sealed record CatalogueRow(string TableSchema, string TableName, string ColumnName, string DataType);
}
