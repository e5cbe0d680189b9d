using System.Data.Common;
using System.Text;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;
using Warehouse.Exporter;

namespace Warehouse.Server.Data;

/// <summary>A format in which rows are sent. Each is written by the code that `export` or `query` uses.</summary>
/// <param name="Write">Writes the columns and rows. It flushes nothing after a failure.</param>
internal sealed record ResultFormat(
    string Name,
    string ContentType,
    Action<Stream, IReadOnlyList<Column>, IEnumerable<DbDataReader>> Write
)
{
    private const int BufferCharacters = 32 << 10;

    public static ResultFormat Csv { get; } = new("csv", "text/csv; charset=utf-8", WriteCsv);

    public static ResultFormat Json { get; } = new("json", "application/json; charset=utf-8", WriteJson);

    public static ResultFormat Parquet { get; } = new("parquet", "application/vnd.apache.parquet", WriteParquet);

    public static ResultFormat? Named(string name) => Array.Find([Csv, Json, Parquet], format => format.Name.Is(name));

    /// <summary>Flush it, but do not dispose it, which after a failure would send the part that it holds.</summary>
    public static StreamWriter TextTo(Stream output) =>
        new(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), BufferCharacters) { NewLine = "\n" };

    private static void WriteCsv(Stream output, IReadOnlyList<Column> columns, IEnumerable<DbDataReader> rows)
    {
        var text = TextTo(output);
        using var writer = new CsvRowWriter(columns, isRaw: false);
        writer.Write(text, rows);
        text.Flush();
    }

    private static void WriteJson(Stream output, IReadOnlyList<Column> columns, IEnumerable<DbDataReader> rows)
    {
        var text = TextTo(output);
        foreach (var line in JsonRows.Lines(columns.Select(column => column.Name), rows))
        {
            text.WriteLine(line);
        }

        text.Flush();
    }

    /// <summary>The writer needs a path, so the rows pass through a folder that only this user can open.</summary>
    private static void WriteParquet(Stream output, IReadOnlyList<Column> columns, IEnumerable<DbDataReader> rows)
    {
        var scratch = Directory.CreateTempSubdirectory("warehouse-serve-");
        try
        {
            var path = Path.Combine(scratch.FullName, "rows.parquet");
            using var writer = new ParquetRowWriter(columns);
            writer.Write(path, rows);
            using var file = File.OpenRead(path);
            file.CopyTo(output);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
