using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Server.Data.Views;

/// <summary>The tables and views that can be downloaded: those that the role warehouse_analyst may read.</summary>
internal static class ViewList
{
    private const string AllColumns = """
        SELECT TABLE_SCHEMA AS in_schema, TABLE_NAME AS in_table, COLUMN_NAME AS name, DATA_TYPE AS data_type
        FROM INFORMATION_SCHEMA.COLUMNS
        ORDER BY ORDINAL_POSITION
        """;

    public static bool Includes(ObjectName name) => name.IsIn("answers") || name.IsIn("core");

    public static List<ListedView> Read(ISession session) =>
        [
            .. session
                .Query<Row>(AllColumns)
                .GroupBy(
                    row => new ObjectName(row.InSchema, row.InTable),
                    row => new ListedColumn(row.Name, row.DataType)
                )
                .Where(columns => Includes(columns.Key))
                .Select(columns => new ListedView(columns.Key.ToString(), [.. columns]))
                .OrderBy(view => view.Name, StringComparer.Ordinal),
        ];

    private sealed record Row(string InSchema, string InTable, string Name, string DataType);
}

internal sealed record ListedView(string Name, IReadOnlyList<ListedColumn> Columns);

internal sealed record ListedColumn(string Name, string Type);
