using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Reads and writes the record of loads: meta.file_load, with the rejects, counts and header changes of each load. The
/// entries are read once and kept in memory, since the caller is the only writer.
/// </summary>
internal sealed class LoadJournal(ISession session)
{
    private const int MessageLength = 2000;

    private readonly SortedDictionary<int, LoadEntry> entries = ReadEntries(session);

    /// <summary>In the order of their ids.</summary>
    public IEnumerable<LoadEntry> Entries => entries.Values;

    public IEnumerable<LoadEntry> Loaded => Entries.Where(entry => entry.Status == LoadStatus.Loaded);

    public bool IsLoaded(int loadId) => entries.GetValueOrDefault(loadId)?.Status == LoadStatus.Loaded;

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
        entries.Remove(entry.LoadId);
    }

    /// <summary>Gives the entry its id and commits it, so that no staging row is ever without one.</summary>
    public LoadEntry Begin(LoadEntry entry)
    {
        entry = entry with { LoadId = entries.Keys.LastOrDefault() + 1 };
        var now = DateTime.UtcNow;
        session.Execute(
            Sql(
                """
                INSERT INTO meta.file_load (
                    load_id, source, file_name, status, series, file_month, part, is_publisher_name, is_generated,
                    edition_rank, rows_read, rows_loaded, rows_rejected, started_at, path, stamp, head_hash, header)
                VALUES (
                    @LoadId, @Source, @FileName, 'loading', @Series, @FileMonth, @Part, @IsPublisherName, @IsGenerated,
                    @EditionRank, 0, 0, 0, @StartedAt, @Path, @Stamp, @HeadHash, @Header);
                """
            ),
            new
            {
                entry.LoadId,
                entry.Source,
                entry.FileName,
                entry.Series,
                entry.FileMonth,
                entry.Part,
                entry.IsPublisherName,
                entry.IsGenerated,
                entry.EditionRank,
                StartedAt = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond)),
                entry.Path,
                entry.Stamp,
                entry.HeadHash,
                entry.Header,
            }
        );
        entries[entry.LoadId] = entry;
        return entry;
    }

    /// <summary>In one transaction, the file gets its outcome, and the loads that it replaces go.</summary>
    public void Finish(LoadEntry entry, IReadOnlyList<Reject> rejects, IReadOnlyList<LoadEntry> replaced)
    {
        session.InTransaction(() =>
        {
            if (entry.Status == LoadStatus.Loaded)
            {
                RecordHeaderChanges(entry);
                LoadTimes.Record(session, entry);
                LoadColumns.Record(session, entry);
            }

            RecordRejects(entry, rejects);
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
        session.Execute(
            Sql(
                """
                UPDATE meta.file_load
                SET status = @Status, rows_read = @RowsRead, rows_loaded = @RowsLoaded, rows_rejected = @RowsRejected,
                    path = @Path, stamp = @Stamp, content_hash = @ContentHash, content_bytes = @ContentBytes,
                    message = @Message, is_day_first = @IsDayFirst, uses_decimal_comma = @UsesDecimalComma,
                    file_style = @FileStyle, kept_load_id = @KeptLoadId, named_at = @NamedAt,
                    modified_at = @ModifiedAt, first_load_id = @FirstLoadId, given_units = @GivenUnits,
                    given_times = @GivenTimes, lossy_columns = @LossyColumns, backfill_warning = @BackfillWarning
                WHERE load_id = @LoadId;
                """
            ),
            new
            {
                entry.LoadId,
                entry.Status,
                entry.RowsRead,
                entry.RowsLoaded,
                entry.RowsRejected,
                entry.Path,
                entry.Stamp,
                entry.ContentHash,
                entry.ContentBytes,
                Message = entry.Message?.Cut(MessageLength),
                entry.IsDayFirst,
                entry.UsesDecimalComma,
                entry.FileStyle,
                entry.KeptLoadId,
                entry.NamedAt,
                entry.ModifiedAt,
                entry.FirstLoadId,
                entry.GivenUnits,
                entry.GivenTimes,
                entry.LossyColumns,
                entry.BackfillWarning,
            }
        );
        entries[entry.LoadId] = entry;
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

    private static SortedDictionary<int, LoadEntry> ReadEntries(ISession session)
    {
        var query = Sql(
            """
            SELECT load_id, source, file_name, status, series, file_month, part, is_publisher_name, edition_rank,
                   rows_read, rows_loaded, rows_rejected, path, stamp, head_hash, content_hash, content_bytes,
                   header, message, is_day_first, uses_decimal_comma, file_style, kept_load_id, named_at, modified_at,
                   first_load_id, given_units, given_times, lossy_columns, backfill_warning
            FROM meta.file_load;
            """
        );
        return new(session.Query<LoadEntry>(query).ToDictionary(entry => entry.LoadId));
    }

    private void RecordRejects(LoadEntry entry, IReadOnlyList<Reject> rejects)
    {
        if (rejects.Count == 0)
        {
            return;
        }

        var rows = rejects.Select(reject =>
            new object?[] { entry.LoadId, reject.LineNumber, reject.Column, reject.Reason, reject.RawText }
        );
        session.Insert("meta.reject", ["load_id", "line_number", "column_name", "reason", "raw_text"], rows);
    }

    /// <summary>
    /// Compares the header with that of the last load of the same series, or else of the same source. A backfill is
    /// not compared, since its header was when the file was first loaded.
    /// </summary>
    private void RecordHeaderChanges(LoadEntry entry)
    {
        var ofSource = Loaded.Where(other => other.Source == entry.Source && other.Header is not null).ToList();
        var previous = ofSource.FindLast(other => other.Series == entry.Series) ?? ofSource.LastOrDefault();
        if (entry.IsBackfill || previous is null || previous.Header == entry.Header)
        {
            return;
        }

        var changes = HeaderChanges.Between(previous.Header!, entry.Header!);
        var rows = changes.Select(change =>
            new object?[]
            {
                entry.LoadId,
                previous.LoadId,
                change.Change,
                change.ColumnName,
                change.OldValue,
                change.NewValue,
            }
        );
        session.Insert(
            "meta.schema_change",
            ["load_id", "previous_load_id", "change", "column_name", "old_value", "new_value"],
            rows
        );
    }
}
