using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Rows;
using Warehouse.Loader.SmallFiles;
using Warehouse.Storage;

namespace Warehouse.Loader;

/// <summary>Writes one file's rows to staging, on connections of its own, and judges the file by them.</summary>
internal sealed class FileStager(IEngine engine, LoadOptions options, int threads)
{
    private int filesUnderWay;
    private volatile int loadWithSpareThreads;

    /// <summary>Lets one load use the idle threads. The caller starts no other file until that one is staged.</summary>
    public void GiveSpareThreadsTo(int loadId) => loadWithSpareThreads = loadId;

    /// <summary>Writes the file's rows, decides whether it is loaded or refused, and closes it.</summary>
    public StagedFile Stage(OpenFile file, LoadEntry entry, Column[] columns, ValueFormat format)
    {
        using (file)
        {
            FileScan scan;
            try
            {
                scan = new(file, columns, format, options.Units, options.Times);
            }
            catch (FileRefusedException error)
            {
                return StagedFile.Refused(entry, error) with { ShownFormat = format };
            }

            Interlocked.Increment(ref filesUnderWay);
            try
            {
                Write(file, scan, columns, entry.LoadId);
            }
            finally
            {
                Interlocked.Decrement(ref filesUnderWay);
            }

            return Judge(file, scan, entry, columns, format);
        }
    }

    /// <summary>
    /// Adds the file's rows to those in memory, judges the file and closes it. Null if its rows would take too much
    /// memory, or if it is refused before they are read.
    /// </summary>
    public StagedFile? TryStageInMemory(
        OpenFile file,
        LoadEntry entry,
        ValueFormat format,
        HeldRows rows,
        long mostBytes
    )
    {
        using (file)
        {
            FileScan scan;
            try
            {
                scan = new(file, rows.Columns, format, options.Units, options.Times);
            }
            catch (FileRefusedException)
            {
                return null;
            }

            foreach (var batch in scan.Batches(entry.LoadId))
            {
                rows.Append(batch);
                if (rows.Bytes > mostBytes)
                {
                    return null;
                }
            }

            if (scan.ReleaseHeldRows() is { } notTotals)
            {
                rows.Append(notTotals);
            }

            return Judge(file, scan, entry, rows.Columns, format);
        }
    }

    private void Write(OpenFile file, FileScan scan, Column[] columns, int loadId)
    {
        var table = file.Binding.Source.Table;
        using var parallel =
            threads > 1 && file.Records is CsvRecords records
                ? new ParallelScan(scan, records, options.BlockBytes, SpareThreads, WritePart)
                : null;
        using (var session = engine.Connect())
        {
            scan.CopyPlainRows(session, columns, loadId);
            session.BulkWrite(table, columns, scan.Batches(loadId, parallel));
        }

        parallel?.Finish();
        if (scan.ReleaseHeldRows() is { } heldRows)
        {
            using var session = engine.Connect();
            session.BulkWrite(table, columns, [heldRows]);
        }

        int SpareThreads() => loadWithSpareThreads == loadId ? threads - Volatile.Read(ref filesUnderWay) : 0;

        void WritePart(FileScan part, Func<bool> mayHaveMore)
        {
            using var session = engine.Connect();
            while (mayHaveMore())
            {
                session.BulkWrite(table, columns, part.Batches(loadId));
            }
        }
    }

    private StagedFile Judge(OpenFile file, FileScan scan, LoadEntry entry, Column[] columns, ValueFormat format)
    {
        var rejects = scan.Rejects;
        entry = entry with { RowsRead = scan.RowsLoaded + rejects.Count, RowsRejected = rejects.Count };
        if (scan.Refusal is { } refusal)
        {
            return new(entry.AsRefused(refusal.Message), rejects.Stored, Warnings: [], format);
        }

        if (!options.MaxRejects.Allows(rejects.Count, entry.RowsRead))
        {
            // The rows may be bad only because the file was read with the wrong format, so that is passed on.
            var refused = entry.AsRefused(Remedies.TooManyRejects(file, rejects, entry.RowsRead, options.MaxRejects));
            return new(refused, rejects.Stored, Warnings: [], scan.ShownFormat);
        }

        var loaded = entry with
        {
            Status = LoadStatus.Loaded,
            RowsLoaded = scan.RowsLoaded,
            ContentHash = file.Content.Hash,
            ContentBytes = file.Content.BytesRead,
            LossyColumns = LossyColumns.Write(file.Binding, scan.LossyFields, columns),
        };
        List<string> warnings =
        [
            .. file.Binding.Choices,
            .. DriftWarnings.Of(file, scan, entry),
            .. scan.Assumptions(),
        ];
        return new(loaded, rejects.Stored, warnings, scan.ShownFormat);
    }
}
