using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Reads and writes the record of loads: meta.file_load, with the rejects, counts and header changes of each load. The
/// entries are read when first needed and kept in memory, since the caller is the only writer.
/// </summary>
internal sealed class LoadJournal
{
    private readonly ISession session;
    private readonly Lazy<SortedList<int, LoadEntry>> entries;
    private readonly EntryIndex bySource;
    private readonly EntryIndex byHeadHash;
    private readonly EntryIndex byPath;
    private readonly EntryIndex byPublishersMonth;
    private readonly EntryIndex withStyleBySource;
    private readonly List<object?[]> unwrittenChanges = [];

    public LoadJournal(ISession session)
    {
        this.session = session;
        entries = new(() => FileLoadRows.Read(session));
        Headers = new(session);
        bySource = new(entries, entry => entry.Source);
        byHeadHash = new(entries, entry => entry.HeadHash);
        byPath = new(entries, entry => entry.Path);
        byPublishersMonth = new(entries, PublishersMonth);
        withStyleBySource = new(entries, entry => entry.FileStyle is null ? null : entry.Source);
    }

    public HeaderHistory Headers { get; }

    /// <summary>In the order of their ids. Those that were read from the table have no header.</summary>
    public IEnumerable<LoadEntry> Entries => entries.Value.Values;

    public IEnumerable<LoadEntry> Loaded => Entries.Where(entry => entry.IsLoaded);

    public int NextLoadId => entries.Value.Keys is [.., var last] ? last + 1 : 1;

    public LoadEntry? Find(int loadId) => entries.Value.GetValueOrDefault(loadId);

    public bool IsLoaded(int loadId) => Find(loadId)?.IsLoaded == true;

    /// <summary>The entries of any status whose first MiB is the file's, the oldest first.</summary>
    public IEnumerable<LoadEntry> WithHeadOf(LoadEntry file) => byHeadHash.OldestFirst(file.HeadHash);

    public IEnumerable<LoadEntry> LoadedFrom(string? path) => byPath.OldestFirst(path).Where(load => load.IsLoaded);

    /// <summary>The loads that bear a publisher's name for the file's source and month, if the file does too.</summary>
    public IEnumerable<LoadEntry> LoadedForMonthOf(LoadEntry file) =>
        byPublishersMonth.OldestFirst(PublishersMonth(file)).Where(load => load.IsLoaded);

    /// <summary>The loads of a source that have a file style, the newest first.</summary>
    public IEnumerable<LoadEntry> LoadedWithStyle(string? source) =>
        withStyleBySource.NewestFirst(source).Where(load => load.IsLoaded);

    /// <summary>
    /// Takes away what a run that was killed left behind. None of it was ever visible, so its ids are free again.
    /// </summary>
    public void ClearUnfinished()
    {
        foreach (var entry in Entries.Where(entry => entry.Status == LoadStatus.Loading).ToList())
        {
            Discard(entry);
        }
    }

    /// <summary>Takes away an unfinished load and its rows, as if it had never begun.</summary>
    public void Discard(LoadEntry entry)
    {
        DeleteRows(entry);
        session.Execute(Sql("DELETE FROM meta.file_load WHERE load_id = @id;"), new { id = entry.LoadId });
        entries.Value.Remove(entry.LoadId);
    }

    /// <summary>Gives the entry its id and commits it, so that no staging row is ever without one.</summary>
    public LoadEntry Begin(LoadEntry entry)
    {
        entry = entry with { LoadId = NextLoadId };
        FileLoadRows.InsertUnfinished(session, entry);
        Remember(entry);
        return entry;
    }

    /// <summary>Lets a load count for the files after it, until <see cref="WriteTogether"/> stores it.</summary>
    public void AddUnwritten(LoadEntry entry)
    {
        unwrittenChanges.AddRange(HeaderChangesOf(entry));
        Remember(entry);
    }

    /// <summary>Stores loads with consecutive ids. The caller's transaction has written their staging rows.</summary>
    public void WriteTogether(IReadOnlyList<StagedFile> files)
    {
        var loads = files.Select(file => file.Entry).ToList();
        FileLoadRows.InsertLoaded(session, loads);
        foreach (var ofSource in loads.GroupBy(load => load.Source))
        {
            LoadTimes.Record(session, ofSource.First(), ofSource.Last().LoadId);
            LoadColumns.RecordTogether(session, [.. ofSource]);
        }

        RecordRejects([.. files.SelectMany(file => RejectRows(file.Entry, file.Rejects))]);
        Headers.Record(unwrittenChanges);
        unwrittenChanges.Clear();
    }

    /// <summary>In one transaction, the file gets its outcome, and the loads that it replaces go.</summary>
    public void Finish(LoadEntry entry, IReadOnlyList<Reject> rejects, IReadOnlyList<LoadEntry> replaced)
    {
        session.InTransaction(() =>
        {
            if (entry.Status == LoadStatus.Loaded)
            {
                Headers.Record(HeaderChangesOf(entry));
                LoadTimes.Record(session, entry, lastLoadId: entry.LoadId);
                LoadColumns.Record(session, entry);
            }

            RecordRejects([.. RejectRows(entry, rejects)]);
            foreach (var old in replaced)
            {
                Retire(old with { Status = LoadStatus.Replaced, Message = $"Replaced by {entry.Label}." });
            }

            Update(entry);
        });
    }

    public void Remove(LoadEntry entry) =>
        session.InTransaction(() => Retire(entry with { Status = LoadStatus.Removed }));

    public void DeleteRows(LoadEntry entry)
    {
        if (entry.Source is not null)
        {
            session.Execute(
                Sql($"DELETE FROM {Source.TableOf(entry.Source).Quoted} WHERE load_id = @id;"),
                new { id = entry.LoadId }
            );
        }
    }

    public void Update(LoadEntry entry)
    {
        FileLoadRows.Update(session, entry);
        Remember(entry);
    }

    private static SqlScript Sql(string text) => new("the load journal", text);

    private void Retire(LoadEntry entry)
    {
        DeleteRows(entry);
        session.Execute(
            Sql(
                """
                DELETE FROM meta.reject WHERE load_id = @id;
                DELETE FROM meta.load_hour WHERE load_id = @id;
                DELETE FROM meta.load_column WHERE load_id = @id;
                """
            ),
            new { id = entry.LoadId }
        );
        Update(entry);
    }

    private static string? PublishersMonth(LoadEntry entry) =>
        entry.IsPublisherName ? $"{entry.Source} {entry.FileMonth?.Ticks}" : null;

    private static IEnumerable<object?[]> RejectRows(LoadEntry entry, IReadOnlyList<Reject> rejects) =>
        rejects.Select(reject =>
            new object?[] { entry.LoadId, reject.LineNumber, reject.Column, reject.Reason, reject.RawText }
        );

    private void Remember(LoadEntry entry)
    {
        entries.Value[entry.LoadId] = entry;
        foreach (var index in (EntryIndex[])[bySource, byHeadHash, byPath, byPublishersMonth, withStyleBySource])
        {
            index.Add(entry);
        }
    }

    private void RecordRejects(List<object?[]> rows)
    {
        if (rows.Count > 0)
        {
            session.Insert("meta.reject", ["load_id", "line_number", "column_name", "reason", "raw_text"], rows);
        }
    }

    /// <summary>Compares the header with that of the last load of its series, or else of its source.</summary>
    private List<object?[]> HeaderChangesOf(LoadEntry entry)
    {
        var ofSource = bySource.NewestFirst(entry.Source).Where(other => other.IsLoaded);
        var previous = ofSource.FirstOrDefault(other => other.Series == entry.Series) ?? ofSource.FirstOrDefault();
        return Headers.Changes(entry, previous);
    }
}
