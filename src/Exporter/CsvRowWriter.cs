using System.Data.Common;
using System.Text;
using Warehouse.Database;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>
/// Writes rows as UTF-8 CSV. Unless it is raw, text that a spreadsheet would run as a formula is escaped.
/// </summary>
internal sealed class CsvRowWriter(IReadOnlyList<Column> columns, bool isRaw) : IRowWriter
{
    private const int BufferBytes = 64 << 10;

    public void Write(string path, IEnumerable<DbDataReader> rows)
    {
        using var file = new StreamWriter(
            path,
            append: false,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            BufferBytes
        )
        {
            NewLine = "\n",
        };
        Write(file, rows);
    }

    public void Write(TextWriter file, IEnumerable<DbDataReader> rows)
    {
        file.WriteLine(CsvText.Line(columns.Select(column => Escaped(column.Name))));
        var values = new string?[columns.Count];
        foreach (var row in rows)
        {
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = columns[i].Type.IsText ? Escaped(ValueText.Of(row, i)) : ValueText.Of(row, i);
            }

            file.WriteLine(CsvText.Line(values));
        }
    }

    public void Dispose() { }

    private string? Escaped(string? text) => isRaw ? text : CsvText.EscapeFormula(text);
}
