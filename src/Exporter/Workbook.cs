using System.Data.Common;
using System.Globalization;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>One result to put in a workbook. Its rows are read only when its turn comes.</summary>
internal sealed record SheetContent(string Title, IReadOnlyList<Column> Columns, IEnumerable<DbDataReader> Rows);

/// <summary>Writes results as the sheets of an Excel workbook, each under a frozen header.</summary>
/// <param name="sheetRows">The rows under a header. A longer result goes on to further sheets.</param>
internal sealed class Workbook(int sheetRows, Feedback feedback)
{
    /// <summary>Widths come before rows in the file, so this many rows are held and measured first.</summary>
    private const int MeasuredRows = 1000;

    private readonly SheetNames names = new();

    /// <summary>Returns the first sheet of each result, with the result's rows.</summary>
    public List<ExportedSheet> Write(string path, IEnumerable<SheetContent> contents) =>
        Task.Run(() => WriteBook(path, contents)).GetAwaiter().GetResult();

    private async Task<List<ExportedSheet>> WriteBook(string path, IEnumerable<SheetContent> contents)
    {
        await using var file = File.Create(path);
        await using var book = await Spreadsheet.CreateNewAsync(file);
        var written = new List<ExportedSheet>();
        foreach (var content in contents)
        {
            written.Add(await WriteResult(book, content));
        }

        await book.FinishAsync();
        return written;
    }

    private async Task<ExportedSheet> WriteResult(Spreadsheet book, SheetContent content)
    {
        using var rows = content.Rows.Select(row => ValuesOf(row, content.Columns)).GetEnumerator();
        var measured = Remaining(rows).Take(MeasuredRows).ToList();
        var hasMoreRows = measured.Count == MeasuredRows;
        var layouts = content
            .Columns.Select((column, i) => ColumnLayout.Fit(column, measured.ConvertAll(row => row[i]), hasMoreRows))
            .ToList();
        var styles = new List<StyleId?>();
        foreach (var layout in layouts)
        {
            styles.Add(
                layout.Format is null ? null : book.AddStyle(new() { Format = NumberFormat.Custom(layout.Format) })
            );
        }

        var firstSheet = await StartSheet(book, content, layouts);
        var sheets = 1;
        var count = 0L;
        var cells = new Cell[layouts.Count];
        foreach (var row in measured.Concat(Remaining(rows)))
        {
            if (count == (long)sheets * sheetRows)
            {
                sheets++;
                await StartSheet(book, content, layouts);
            }

            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = XlsxCells.Of(row[i], styles[i]);
            }

            await book.AddRowAsync(cells);
            count++;
        }

        if (sheets > 1)
        {
            feedback.Warn(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A sheet holds {sheetRows:N0} rows, so the workbook's {count:N0} are on {sheets} sheets."
                )
            );
        }

        return new(firstSheet, count);
    }

    /// <summary>Returns the sheet's name.</summary>
    private async Task<string> StartSheet(Spreadsheet book, SheetContent content, List<ColumnLayout> layouts)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (index, layout) in layouts.Index())
        {
            options.Column(index + 1).Width = layout.Width;
        }

        var name = names.Take(content.Title);
        var bold = book.AddStyle(new() { Font = { Bold = true }, Format = NumberFormat.Custom("@") });
        await book.StartWorksheetAsync(name, options);
        await book.AddRowAsync(content.Columns.Select(column => XlsxCells.Of(column.Name, bold)).ToArray());
        return name;
    }

    private static object?[] ValuesOf(DbDataReader row, IReadOnlyList<Column> columns) =>
        [.. columns.Select((column, index) => XlsxCells.ValueOf(row, index, column))];

    private static IEnumerable<object?[]> Remaining(IEnumerator<object?[]> rows)
    {
        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }
}
