using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>Writes several tables or views as the sheets of one workbook, in the order given.</summary>
internal sealed class WorkbookExporter(Workspace workspace, Destination destination, ExportOptions options)
{
    private const string NameInFolder = "export.xlsx";

    public ExportResult Run(ISession session, IReadOnlyList<ObjectName> names)
    {
        destination.RemoveAbandonedDrafts();
        var fileName = destination.FileName ?? NameInFolder;
        var workbook = new Workbook(options.SheetRows, workspace.Feedback);
        List<ExportedSheet> sheets = [];
        var bytes = destination.Put(fileName, draft => sheets = workbook.Write(draft, Contents(session, names)));

        var file = new ExportedFile(destination.PathOf(fileName), sheets.Sum(sheet => sheet.Rows), bytes);
        return new(string.Join(", ", names), ExportFormat.Xlsx, file.Path, file.Rows, bytes, [file])
        {
            Sheets = sheets,
        };
    }

    /// <summary>Each object's reader is open until the next object is asked for.</summary>
    private IEnumerable<SheetContent> Contents(ISession session, IReadOnlyList<ObjectName> names)
    {
        foreach (var name in names)
        {
            var columns = ExportQuery.ColumnsOf(session, name);
            var needsSchema = names.Count(other => other.Name.Is(name.Name)) > 1;
            using var reader = session.Read(ExportQuery.Select(name, columns, key: null));
            var rows = new RowCursor(reader, keyColumn: null, workspace.Cancellation);
            yield return new(needsSchema ? name.ToString() : name.Name, columns, rows.TakeRun());
        }
    }
}
