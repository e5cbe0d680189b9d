using Warehouse.Database;
using Warehouse.Loader.Formats.Parquet;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.SmallFiles;

/// <summary>
/// Loads consecutive small files together, since a transaction costs more than reading one. Their rows are typed into
/// memory, and then written with their journal entries in one transaction, so a killed process leaves none of them.
/// It takes only files that simply load. One that is refused or replaces a load goes to the <see cref="StagingQueue"/>.
/// </summary>
internal sealed class SmallFileGroup(
    Workspace workspace,
    ISession session,
    LoadJournal journal,
    LoadNotices notices,
    LoadOptions options
)
{
    private const int MostFiles = 2000;
    private const long MostHeldBytes = 32 << 20;

    /// <summary>Nested JSON is in memory and parsed once it is open, so a larger file still costs little.</summary>
    private const long MostNestedBytes = 8 << 20;

    private readonly SettledFormats formats = new(journal);
    private readonly FileStager stager = new(workspace.Engine, options, threads: 1);
    private readonly Dictionary<Source, HeldRows> rowsBySource = [];
    private readonly List<StagedFile> files = [];
    private int rejects;

    private bool IsFull =>
        files.Count >= MostFiles
        || rejects >= Limits.StoredRejects
        || rowsBySource.Values.Sum(rows => rows.Bytes) >= MostHeldBytes;

    /// <summary>Opening a file reads its first MiB. Parquet is left for the engine to copy.</summary>
    public bool IsSmall(OpenFile file)
    {
        var mostBytes = file.Binding.IsNested ? MostNestedBytes : Math.Min(options.BlockBytes, Limits.RecordBytes);
        return file.Content.BytesRead < mostBytes && file.Records is not ParquetRecords;
    }

    /// <summary>Reads and closes the file. Null, with nothing kept, if it must be staged alone.</summary>
    public FileResult? TryAdd(OpenFile file, LoadEntry entry)
    {
        var input = file.Input;
        var rows = RowsOf(file.Binding.Source);
        var rowsBefore = rows.Count;
        var format = formats.For(entry, input);
        var numbered = entry.WithGiven(options) with { LoadId = journal.NextLoadId };
        var staged = stager.TryStageInMemory(file, numbered, format, rows, mostBytes: rows.Bytes + MostHeldBytes);
        var isLoaded = staged?.Entry is { Status: LoadStatus.Loaded, RowsLoaded: > 0 };
        if (!isLoaded || staged!.ShownFormat != format || input.HasChanged())
        {
            rows.Truncate(rowsBefore);
            return null;
        }

        staged = staged with { Entry = formats.Remember(staged.Entry, input, format) };
        journal.AddUnwritten(staged.Entry);
        files.Add(staged);
        rejects += staged.Rejects.Count;
        SettledFormats.Note(input, format, workspace.Feedback);
        notices.Warn(staged);
        if (IsFull)
        {
            Commit();
        }

        return staged.Entry.ToResult();
    }

    /// <summary>Comes before any other file is given a load id.</summary>
    public void Commit()
    {
        if (files.Count > 0)
        {
            session.InTransaction(Write);
        }

        files.Clear();
        rowsBySource.Clear();
        rejects = 0;
    }

    private void Write()
    {
        foreach (var (source, rows) in rowsBySource.Where(held => held.Value.Count > 0))
        {
            session.BulkWrite(source.Table, rows.Columns, rows.Batches);
        }

        journal.WriteTogether(files);
    }

    private HeldRows RowsOf(Source source)
    {
        if (!rowsBySource.TryGetValue(source, out var rows))
        {
            rows = new(source.StagingColumns(session));
            rowsBySource[source] = rows;
        }

        return rows;
    }
}
