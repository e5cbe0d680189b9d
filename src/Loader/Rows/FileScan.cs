using System.Text;
using Warehouse.Database;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Formats.Parquet;
using Warehouse.Loader.Sources;
using Warehouse.Loader.Values;
using Warehouse.Storage;

namespace Warehouse.Loader.Rows;

/// <summary>
/// Reads the records of a file once, and fills batches of typed rows. Each record becomes a row or a reject, unless it
/// is no data: see <see cref="NonRows"/> and <see cref="TotalsRows"/>.
/// </summary>
internal sealed class FileScan
{
    private static readonly Fault UnderOtherHeader = new("under a second header that does not fit the source");

    private readonly OpenFile file;
    private readonly IRecordReader records;
    private readonly ValueFormat format;
    private readonly string? unitSystem;
    private readonly WrittenClock? userClock;
    private readonly FileClock clock;
    private readonly RowBatch batch;
    private readonly NumberParser numbers;
    private readonly DateParser dates;
    private readonly ValueNotes notes;
    private readonly TotalsRows totals;
    private readonly RowTyper firstTyper;
    private readonly byte[] firstColumnName;

    /// <summary>The typer for the latest header, or null under a header that does not fit the source.</summary>
    private RowTyper? typer;
    private long rowsCopied;
    private FileRefusedException? stoppedBy;

    public FileScan(
        OpenFile file,
        IReadOnlyList<Column> columns,
        ValueFormat format,
        string? unitSystem,
        WrittenClock? userClock = null,
        IRecordReader? part = null
    )
    {
        this.file = file;
        this.format = format;
        this.unitSystem = unitSystem;
        this.userClock = userClock;
        clock = new(file, format, userClock);
        records = part ?? file.Records;
        batch = new(columns);
        numbers = new(format.UsesDecimalComma);
        dates = new(format.IsDayFirst, file.Edition.Month);
        notes = new(file);
        totals = new(batch);
        firstColumnName = Encoding.UTF8.GetBytes(file.Binding.Header[0].Name);
        firstTyper = TyperFor(file.Binding);
        typer = firstTyper;
    }

    /// <summary>After a refusal, the good rows before it, written or not.</summary>
    public long RowsLoaded { get; private set; }

    public RejectLog Rejects { get; } = new();

    /// <summary>Each header that rows were typed by.</summary>
    public List<Binding> Headers { get; } = [];

    /// <summary>The places in the header of the columns that rejected or changed a value.</summary>
    public IEnumerable<int> LossyFields =>
        Rejects.Faults.Select(fault => fault.Field).Where(place => place >= 0).Union(notes.Fields);

    /// <summary>Once all is read: what ended the reading early, or is wrong with the file as a whole.</summary>
    public FileRefusedException? Refusal => stoppedBy ?? RefusalOfDailyFile();

    /// <summary>
    /// The format that the file should be read with: the one it was given, unless its values so far say otherwise.
    /// </summary>
    public ValueFormat ShownFormat => new(dates.ShowsDayFirst, ShowsDecimalComma, clock.ShowsTrueUtc);

    /// <summary>
    /// JSON, Parquet and workbooks give their numbers with a point in any locale. There, 1.125 is no thousand merely
    /// because an earlier file had decimal commas.
    /// </summary>
    private bool ShowsDecimalComma =>
        file.Records is CsvRecords { Owned: not WorkbookText } ? numbers.ShowsDecimalComma : numbers.ProvesDecimalComma;

    /// <summary>A warning for each thing that the file left open, which says how it was read.</summary>
    public IEnumerable<string> Assumptions()
    {
        if (dates.IsOrderAssumed)
        {
            yield return "its dates could be read either way, and were read month first. "
                + "If the day is first, unload it and write them as year-month-day.";
        }

        if (numbers.IsMarkAssumed)
        {
            yield return "the commas in its numbers were read as marking thousands. "
                + "If they are decimal commas, unload it and write them as points.";
        }

        if (dates.HasMovedCentury)
        {
            yield return "its two-digit years that would lie in the future were put in the last century. "
                + "If they are in the future, unload it and write them with four digits.";
        }

        var hasZonedType = file.Binding.BoundColumns.Any(column => column.Type == ParquetFile.ZonedTimeType);
        foreach (var timeWarning in clock.Warnings(hasZonedType))
        {
            yield return timeWarning;
        }

        if (firstTyper.HasAssumedCodePage)
        {
            yield return "some of its text is not UTF-8, and was read as Windows-1252. "
                + "If names look wrong, unload it and save it as UTF-8.";
        }

        foreach (var column in firstTyper.ColumnsOfMixedCurrencies)
        {
            yield return $"the amounts in {column.Quoted()} have more than one currency sign, and were loaded as plain "
                + "numbers. To tell them apart, give the currency a column of its own.";
        }

        foreach (var warning in notes.Warnings().Concat(totals.Warnings()))
        {
            yield return warning;
        }
    }

    /// <summary>
    /// Lets the engine copy what it can straight from a Parquet file. <see cref="Batches"/> gives the rest.
    /// </summary>
    public void CopyPlainRows(ISession session, IReadOnlyList<Column> columns, int loadId)
    {
        if (file.Records is ParquetRecords parquet && !clock.MovesEveryTime)
        {
            rowsCopied = parquet.CopyPlainRows(session, file.Binding, columns, loadId, unitSystem);
            RowsLoaded = rowsCopied;
        }
    }

    /// <summary>
    /// Gives the typed rows in one batch, refilled each time. A fault of the file ends the batches and sets
    /// <see cref="Refusal"/>, so that no exception has to pass through an engine's bulk writer.
    /// </summary>
    public IEnumerable<RowBatch> Batches(int loadId, ParallelScan? parallel = null)
    {
        // Where a value in any row can refuse the file, one thread reads them all so that the first is reported.
        var sharedWith = firstTyper.Stated.WatchesRows ? null : parallel;
        while (TryFill(loadId, sharedWith))
        {
            RowsLoaded += batch.Count;
            totals.SumBatch();
            yield return batch;
            batch.Clear();
        }
    }

    /// <summary>Once all is read, on every thread: the rows that looked like totals and are not, if any.</summary>
    public RowBatch? ReleaseHeldRows()
    {
        var rows = totals.Release();
        RowsLoaded += rows?.Count ?? 0;
        return rows;
    }

    /// <summary>A scan of some of the same file's records, for another thread.</summary>
    public FileScan ForPart(IRecordReader part) =>
        new(file, [.. batch.Columns.Select(buffer => buffer.Column)], format, unitSystem, userClock, part);

    /// <summary>Counts the records of a part as if this scan had read them.</summary>
    public void Absorb(FileScan part)
    {
        RowsLoaded += part.RowsLoaded;
        stoppedBy ??= part.stoppedBy;
        Rejects.Absorb(part.Rejects);
        numbers.Absorb(part.numbers);
        dates.Absorb(part.dates);
        clock.Absorb(part.clock);
        notes.Absorb(part.notes);
        totals.Absorb(part.totals);
        firstTyper.Absorb(part.firstTyper);
    }

    private FileRefusedException? RefusalOfDailyFile()
    {
        if (rowsCopied > 0 || firstTyper.ColumnOfDays is not { } column)
        {
            return null;
        }

        return new(
            $"It is a daily file: {column.Quoted()} holds days with no time of day, "
                + "where hourly or finer times are needed. Export it with its times."
        );
    }

    private bool TryFill(int loadId, ParallelScan? parallel)
    {
        try
        {
            Fill(records, loadId, parallel);
            if (batch.Count == 0 && records == file.Records)
            {
                // A format that seeks has not passed its bytes through the hash.
                file.Content.CopyTo(Stream.Null);
            }

            return batch.Count > 0;
        }
        catch (Exception error) when (FileRefusedException.From(error) is { } refusal)
        {
            stoppedBy = refusal;
            RowsLoaded += batch.Count;
            return false;
        }
    }

    private void Fill(IRecordReader record, int loadId, ParallelScan? parallel)
    {
        // Parquet and nested JSON have no blank lines or further headers.
        var mayHoldNonRows = record is not ParquetRecords && !file.Binding.IsNested;
        while (!batch.IsFull && record.Read())
        {
            if (parallel is not null && CanGoToAnotherThread(record))
            {
                var isTaken = parallel.TryTake();
                if (isTaken)
                {
                    continue;
                }
            }

            var fault = typer is null ? UnderOtherHeader : typer.Write(record, batch.Count);

            // Looking for lines that are not rows is slow, so it is done only where there is a sign of one.
            if (mayHoldNonRows && (fault is not null || StartsLikeNonRow(record)))
            {
                var isSkipped = TrySkipNonRow(record);
                if (isSkipped)
                {
                    continue;
                }
            }

            if (fault is { } found)
            {
                Reject(found, record);
                continue;
            }

            Keep(record, loadId);
        }
    }

    private void Reject(Fault fault, IRecordReader record)
    {
        if (TotalsRows.LooksLikeTotal(record) && IsFaultOfATotal(fault, record))
        {
            totals.LeaveOut(record.LineNumber);
            return;
        }

        Rejects.Add(fault, record);
    }

    /// <summary>A total has its label where a date or a number belongs, or lacks what every row must have.</summary>
    private static bool IsFaultOfATotal(Fault fault, IRecordReader record) =>
        fault.Field >= 0 && (record.Field(fault.Field).IsEmpty || TotalsRows.IsLabel(record.Field(fault.Field)));

    private void Keep(IRecordReader record, int loadId)
    {
        batch.Columns[StagingLayout.LoadId].SetInteger(batch.Count, loadId);
        batch.Columns[StagingLayout.LineNumber].SetInteger(batch.Count, record.LineNumber);
        notes.KeepRow(record);
        if (TotalsRows.LooksLikeTotal(record) && !totals.IsFull)
        {
            totals.HoldCurrentRow();
            return;
        }

        batch.Count++;
    }

    /// <summary>Other threads know only the first header, and must never meet a further one, or a total.</summary>
    private bool CanGoToAnotherThread(IRecordReader record) =>
        typer == firstTyper && !NonRows.MayBeHeader(record) && !TotalsRows.LooksLikeTotal(record);

    private bool StartsLikeNonRow(IRecordReader record)
    {
        var firstField = record.Field(0);
        return firstField is [] or [(byte)'(', ..] or [(byte)'-', (byte)'-', ..]
            || firstField.SequenceEqual(firstColumnName);
    }

    /// <summary>
    /// Passes over a line that is no data. The rows after a header are typed by that header.
    /// </summary>
    private bool TrySkipNonRow(IRecordReader record)
    {
        if (NonRows.IsBlank(record) || NonRows.IsClientOutput(record))
        {
            return true;
        }

        if (NonRows.AsHeader(record, file.Binding, firstTyper.Stated) is not { } header)
        {
            return false;
        }

        typer = TyperUnder(header);
        return true;
    }

    private RowTyper? TyperUnder(Binding header)
    {
        if (header.Header.SequenceEqual(file.Binding.Header))
        {
            return firstTyper;
        }

        return header.IsUsable ? TyperFor(header) : null;
    }

    private RowTyper TyperFor(Binding binding)
    {
        Headers.Add(binding);
        var stated = new StatedValues(binding, file.Records.Preamble);
        return new(binding, stated, batch, numbers, new TimeParser(dates), clock, notes, unitSystem);
    }
}
