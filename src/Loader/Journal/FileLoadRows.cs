using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Loader.Journal;

/// <summary>The statements that read, insert and update the rows of meta.file_load.</summary>
internal static class FileLoadRows
{
    private const int MessageLength = 2000;

    private static readonly (string Name, Func<LoadEntry, object?> ValueOf)[] InsertedColumns =
    [
        ("load_id", entry => entry.LoadId),
        ("source", entry => entry.Source),
        ("file_name", entry => entry.FileName),
        ("status", entry => entry.Status),
        ("series", entry => entry.Series),
        ("file_month", entry => entry.FileMonth),
        ("part", entry => entry.Part),
        ("is_publisher_name", entry => entry.IsPublisherName),
        ("is_generated", entry => entry.IsGenerated),
        ("edition_rank", entry => entry.EditionRank),
        ("rows_read", entry => entry.RowsRead),
        ("rows_loaded", entry => entry.RowsLoaded),
        ("rows_rejected", entry => entry.RowsRejected),
        ("path", entry => entry.Path),
        ("stamp", entry => entry.Stamp),
        ("head_hash", entry => entry.HeadHash),
        ("content_hash", entry => entry.ContentHash),
        ("content_bytes", entry => entry.ContentBytes),
        ("header", entry => entry.Header),
        ("is_day_first", entry => entry.IsDayFirst),
        ("uses_decimal_comma", entry => entry.UsesDecimalComma),
        ("file_style", entry => entry.FileStyle),
        ("named_at", entry => entry.NamedAt),
        ("modified_at", entry => entry.ModifiedAt),
        ("first_load_id", entry => entry.FirstLoadId),
        ("given_units", entry => entry.GivenUnits),
        ("given_times", entry => entry.GivenTimes),
        ("lossy_columns", entry => entry.LossyColumns),
        ("started_at", _ => DateTime.UtcNow),
    ];

    /// <summary>Every entry by its id, without its header: see <see cref="HeaderHistory"/>.</summary>
    public static SortedList<int, LoadEntry> Read(ISession session)
    {
        var query = Sql(
            """
            SELECT load_id, source, file_name, status, series, file_month, part, is_publisher_name, edition_rank,
                   rows_read, rows_loaded, rows_rejected, path, stamp, head_hash, content_hash, content_bytes,
                   message, is_day_first, uses_decimal_comma, file_style, kept_load_id, named_at, modified_at,
                   first_load_id, given_units, given_times, lossy_columns, backfill_warning
            FROM meta.file_load;
            """
        );
        return new(session.Query<LoadEntry>(query).ToDictionary(entry => entry.LoadId));
    }

    /// <summary>One unfinished load goes in by a statement, since a bulk write is slow to start on Fabric.</summary>
    public static void InsertUnfinished(ISession session, LoadEntry entry)
    {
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
    }

    public static void InsertLoaded(ISession session, IEnumerable<LoadEntry> entries) =>
        session.Insert(
            "meta.file_load",
            Array.ConvertAll(InsertedColumns, column => column.Name),
            entries.Select(entry => Array.ConvertAll(InsertedColumns, column => column.ValueOf(entry)))
        );

    public static void Update(ISession session, LoadEntry entry)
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
    }

    private static SqlScript Sql(string text) => new("the load journal", text);
}
