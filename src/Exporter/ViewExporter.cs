using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;

namespace Warehouse.Exporter;

/// <summary>
/// Writes a table, view or query to files. The database sorts by the partition, so one file is open at a time.
/// </summary>
internal sealed class ViewExporter(Workspace workspace, Destination destination, ExportOptions options)
{
    private readonly List<ExportedFile> files = [];

    public ExportResult Run(ISession session, ObjectName name)
    {
        var all = ExportQuery.ColumnsOf(session, name);
        var key = options.PartitionBy is { } typed ? ExportQuery.FindColumn(name, all, typed) : null;
        destination.RemoveAbandonedDrafts();

        // Readers of partitioned Parquet take the column from the path, and some refuse to find it in the file too.
        var omitsKey = destination.Format == ExportFormat.Parquet && all.Count > 1;
        var written = all.Where(column => !omitsKey || column != key).ToList();
        using var writer = WriterFor(name.Name, written);
        using var reader = session.Read(ExportQuery.Select(name, written, key));
        var rows = new RowCursor(reader, key is null ? null : written.Count, workspace.Cancellation);
        var stem = PathParts.Escape(name.ToString());
        if (key is null)
        {
            Write(destination.FileName ?? stem + destination.Extension, writer, rows);
        }
        else
        {
            WritePartitions(key, stem, writer, rows);
        }

        return new(
            name.ToString(),
            destination.Format,
            key is null ? files[0].Path : destination.PathOf(""),
            rows.RowsTaken,
            files.Sum(file => file.Bytes),
            files
        );
    }

    /// <summary>Writes the result of a script with one SELECT to one file, in the query's order.</summary>
    /// <param name="title">The name of the sheet, and of the file where the destination is a folder.</param>
    public ExportResult Run(ISession session, SqlScript query, string title)
    {
        destination.RemoveAbandonedDrafts();
        using var reader = session.Read(query);
        using var writer = WriterFor(title, ResultColumns.Of(reader));
        var rows = new RowCursor(reader, keyColumn: null, workspace.Cancellation);
        Write(destination.FileName ?? PathParts.Escape(title) + destination.Extension, writer, rows);
        var file = files.Single();
        return new(title, destination.Format, file.Path, file.Rows, file.Bytes, files);
    }

    private IRowWriter WriterFor(string title, List<Column> columns) =>
        destination.Format switch
        {
            ExportFormat.Csv => new CsvRowWriter(columns, options.IsRaw),
            ExportFormat.Xlsx => new XlsxRowWriter(columns, title, options.SheetRows, workspace.Feedback),
            _ => new ParquetRowWriter(columns),
        };

    private void Write(string fileName, IRowWriter writer, RowCursor rows)
    {
        var before = rows.RowsTaken;
        var bytes = destination.Put(fileName, draft => writer.Write(draft, rows.TakeRun()));
        files.Add(new(destination.PathOf(fileName), rows.RowsTaken - before, bytes));
    }

    private void WritePartitions(Column key, string stem, IRowWriter writer, RowCursor rows)
    {
        // Where the file system ignores case, a=x and a=X are one folder, so their files need different names.
        var uses = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        try
        {
            while (rows.HasRow)
            {
                if (files.Count == options.MaxFiles)
                {
                    throw new WarehouseException(
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{key.Name} has more than {options.MaxFiles:N0} values, which is the limit. "
                                + $"Partition by a column with fewer."
                        )
                    );
                }

                var folder = PathParts.Partition(key.Name, rows.Key);
                var use = uses.GetValueOrDefault(folder) + 1;
                uses[folder] = use;
                var suffix = use == 1 ? "" : $"~{use}";
                Write($"{folder}/{stem}{suffix}{destination.Extension}", writer, rows);
            }
        }
        catch when (files.Count > 0)
        {
            workspace.Feedback.Warn(
                $"The export stopped after {files.Count} of its files, so {destination.PathOf("")} is incomplete."
            );
            throw;
        }

        WarnOfLeftovers(key, stem);
    }

    /// <summary>Warns of partitions that an earlier export of this view wrote and this one did not.</summary>
    private void WarnOfLeftovers(Column key, string stem)
    {
        var left = destination
            .FilesUnder(PathParts.Escape(key.Name) + "=")
            .Where(file =>
                Path.GetExtension(file) == destination.Extension
                && (Path.GetFileNameWithoutExtension(file) + "~").StartsWith(stem + "~", StringComparison.Ordinal)
            )
            .Select(destination.PathOf)
            .Except(files.Select(file => file.Path), StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.Ordinal)
            .ToList();
        if (left.Count > 0)
        {
            var others = left.Count > 1 ? $" and {left.Count - 1} more" : "";
            workspace.Feedback.Warn(
                $"An earlier export left {left[0]}{others}, for which there are no rows now. "
                    + "Delete what is left, or readers of the folder will count it."
            );
        }
    }
}
