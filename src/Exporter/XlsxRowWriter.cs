using System.Data.Common;
using Warehouse.Database;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>Writes one result as a workbook of its own.</summary>
internal sealed class XlsxRowWriter(IReadOnlyList<Column> columns, string title, int sheetRows, Feedback feedback)
    : IRowWriter
{
    /// <summary>This leaves room in a sheet's name for its number. Links to the sheet depend on it.</summary>
    private const int LongestTitle = 25;

    public void Write(string path, IEnumerable<DbDataReader> rows)
    {
        var content = new SheetContent(title[..Math.Min(title.Length, LongestTitle)], columns, rows);
        new Workbook(sheetRows, feedback).Write(path, [content]);
    }

    public void Dispose() { }
}
