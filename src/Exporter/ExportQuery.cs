using Warehouse.Database;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>Writes the SELECT that reads a table or view for an export.</summary>
internal static class ExportQuery
{
    public static IReadOnlyList<Column> ColumnsOf(ISession session, ObjectName name) =>
        session.Describe(name)
        ?? throw new WarehouseException($"{name} cannot be read. Check that this login may select from it.");

    public static Column FindColumn(ObjectName name, IReadOnlyList<Column> columns, string typed)
    {
        if (
            columns.FirstOrDefault(column => typed.Is(column.Name) || typed.Is(ObjectName.Quote(column.Name))) is
            { } found
        )
        {
            return found;
        }

        var names = columns.Select(column => column.Name).ToList();
        var suggestion = Suggestion.For(typed, names);
        var hint = suggestion.Length > 0 ? suggestion : $" Its columns are {string.Join(", ", names)}.";
        throw new UsageException($"{name} has no column {typed}.{hint}");
    }

    /// <summary>The query of the written columns, followed by the partition's key and sorted by it.</summary>
    public static SqlScript Select(ObjectName name, IReadOnlyList<Column> written, Column? key)
    {
        var selected = key is null ? written : [.. written, key];
        var list = selected.Select((column, index) => $"{ValueOf(column)} AS c{index}");
        var order = key is null ? "" : $" ORDER BY {SortKeyOf(key)}";
        return new(name.ToString(), $"SELECT {string.Join(", ", list)} FROM {name.Quoted} AS exported{order};");
    }

    public static string Qualified(Column column) => $"exported.{ObjectName.Quote(column.Name)}";

    public static string ValueOf(Column column) =>
        column.IsWide() ? $"CAST({Qualified(column)} AS varchar(50))" : Qualified(column);

    /// <summary>
    /// Values that are equal but look different must not mix. So text is sorted by its bytes, and a datetimeoffset by
    /// its offset too.
    /// </summary>
    private static string SortKeyOf(Column key)
    {
        var name = Qualified(key);
        return key.Type switch
        {
            { IsText: true } => $"CAST({name} AS nvarchar(300)) COLLATE Latin1_General_BIN2, DATALENGTH({name})",
            { Kind: SqlKind.DateTimeOffset } => $"{name}, DATEPART(tzoffset, {name})",
            _ => name,
        };
    }
}
