using System.Data.Common;
using System.Text.Encodings.Web;
using System.Text.Json;
using Warehouse.Database;

namespace Warehouse.Exporter;

/// <summary>The JSON that `query` prints and `serve` sends: an array, with one object a line for each row.</summary>
internal static class JsonRows
{
    /// <param name="rows">The reader, at each row in turn.</param>
    public static IEnumerable<string> Lines(IEnumerable<string> names, IEnumerable<DbDataReader> rows)
    {
        var keys = names.Select(Text).ToArray();

        // A row's line needs a comma only if another row follows, so it waits for the next read.
        string? previousRow = null;
        foreach (var row in rows)
        {
            yield return previousRow is null ? "[" : previousRow + ",";
            var members = keys.Select((key, column) => $"{key}: {Value(row, column)}");
            previousRow = "  {" + string.Join(", ", members) + "}";
        }

        yield return previousRow ?? "[";
        yield return "]";
    }

    public static string Value(DbDataReader row, int column) =>
        row.GetValue(column) switch
        {
            DBNull => "null",
            bool flag => flag ? "true" : "false",
            byte or short or int or long or decimal or float or double => ValueText.Of(row, column)!,
            _ => Text(ValueText.Of(row, column)!),
        };

    public static string Text(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
