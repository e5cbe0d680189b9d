using System.Data.Common;
using Warehouse.Dialect;
using Warehouse.Exporter;

namespace Warehouse.Server.Data;

/// <summary>
/// A result for the SQL page: its columns with their types, its rows as arrays, and whether it is cut.
/// </summary>
internal static class GridJson
{
    private const long LargestExactInBrowser = (1L << 53) - 1;

    /// <param name="isCut">Asked after the last row.</param>
    public static void Write(
        Stream output,
        IReadOnlyList<Column> columns,
        IEnumerable<DbDataReader> rows,
        Func<bool> isCut
    )
    {
        var text = ResultFormat.TextTo(output);
        text.Write($"{{\"columns\":[{string.Join(',', columns.Select(Heading))}],\"rows\":[");
        var separator = "";
        foreach (var row in rows)
        {
            var cells = Enumerable.Range(0, columns.Count).Select(column => Cell(row, column));
            text.Write($"{separator}[{string.Join(',', cells)}]");
            separator = ",";
        }

        text.Write($"],\"is_cut\":{(isCut() ? "true" : "false")}}}");
        text.Flush();
    }

    private static string Heading(Column column) =>
        $"{{\"name\":{JsonRows.Text(column.Name)},\"type\":\"{column.Type}\"}}";

    /// <summary>A browser would round a very large whole number, so that goes as text.</summary>
    private static string Cell(DbDataReader row, int column)
    {
        var value = JsonRows.Value(row, column);
        var isRounded = row.GetValue(column) is long and (> LargestExactInBrowser or < -LargestExactInBrowser);
        return isRounded ? JsonRows.Text(value) : value;
    }
}
