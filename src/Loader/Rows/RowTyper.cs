using Warehouse.Database.Bulk;
using Warehouse.Dialect;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Sources;
using Warehouse.Loader.Values;
using Warehouse.Storage;

namespace Warehouse.Loader.Rows;

/// <summary>Types the records under one header into a batch. This is the hot loop.</summary>
internal sealed class RowTyper
{
    private readonly Binding binding;
    private readonly (FieldWriter Writer, int Field)[] writers;
    private readonly ColumnBuffer[] absent;
    private readonly ValueNotes notes;
    private readonly int namedColumns;
    private readonly string wrongFieldCount;

    public RowTyper(
        Binding binding,
        StatedValues stated,
        RowBatch batch,
        NumberParser numbers,
        TimeParser times,
        FileClock clock,
        ValueNotes notes,
        string? unitSystem
    )
    {
        this.binding = binding;
        this.notes = notes;
        Stated = stated;
        var lastNamed = binding.Header.ToList().FindLastIndex(column => column.Name.Length > 0);
        namedColumns = Math.Max(lastNamed, binding.Fields.Max()) + 1;
        wrongFieldCount = $"wrong number of fields: the header has {namedColumns}";

        var buffers = batch.Columns[StagingLayout.FirstValue..];
        var firstTime = Array.FindIndex(buffers, buffer => buffer.Column.Type.Kind == SqlKind.DateTime2);
        var present = Enumerable.Range(0, buffers.Length).Where(binding.Has);
        writers = [.. present.Select(index => (WriterOf(index), binding.Fields[index]))];
        absent = [.. buffers.Where((_, index) => !binding.Has(index))];
        if (Array.Find(absent, buffer => !buffer.Column.IsNullable) is { } needed)
        {
            throw new FileRefusedException(
                $"It lacks the column {needed.Column.Name}, which {binding.Source.Table} needs. Add it."
            );
        }

        FieldWriter WriterOf(int index)
        {
            var definition = binding.Source.Definition.Columns[index];
            var buffer = buffers[index];
            var type = buffer.Column.Type;
            if (type.IsText)
            {
                return new TextFieldWriter(definition, buffer, numbers.UsesDecimalComma);
            }

            // A built-in source keeps as many places as its publisher's values mean.
            var notesRounding = !binding.Source.IsBuiltIn;
            if (type.Kind is SqlKind.Date or SqlKind.DateTime2)
            {
                var offset = clock.DefaultOffset(stated.UtcOffset);
                return new TimeWriter(definition, buffer, times, numbers, clock, offset, index == firstTime)
                {
                    NotesRounding = notesRounding,
                };
            }

            return new NumberWriter(definition, buffer, numbers, binding.ConversionOf(index, unitSystem))
            {
                NotesRounding = notesRounding,
            };
        }
    }

    public StatedValues Stated { get; }

    public bool HasAssumedCodePage =>
        writers.Any(column => column.Writer is TextFieldWriter { HasAssumedCodePage: true });

    /// <summary>The header's name for a column that needs times of day and has had only days.</summary>
    public string? ColumnOfDays =>
        writers
            .Where(column => column.Writer is TimeWriter { HoldsOnlyDays: true })
            .Select(column => binding.Header[column.Field].Name)
            .FirstOrDefault();

    /// <summary>The header's names for the columns whose amounts have had more than one currency sign.</summary>
    public IEnumerable<string> ColumnsOfMixedCurrencies =>
        writers
            .Where(column => column.Writer is NumberWriter { Currencies.Count: > 1 })
            .Select(column => binding.Header[column.Field].Name);

    /// <summary>Fills a row of the batch, or says why it cannot.</summary>
    public Fault? Write(IRecordReader record, int row)
    {
        if (record.FieldCount != namedColumns && !HasOnlyEmptyExtras(record))
        {
            return new(wrongFieldCount);
        }

        // The fields after a bad one are read too, as each is evidence of how the file writes dates and numbers.
        Fault? fault = null;
        notes.StartRow();
        foreach (var (writer, field) in writers)
        {
            if (writer.Write(record.Field(field), row) is { } reason)
            {
                fault ??= new(reason, binding.Header[field].Name, field);
            }

            if (writer.Loss != ValueLoss.None)
            {
                notes.Add(writer.Loss, binding.Header[field].Name, field);
                writer.Loss = ValueLoss.None;
            }
        }

        foreach (var buffer in absent)
        {
            buffer.SetNull(row);
        }

        if (fault is null)
        {
            Stated.CheckRow(record);
        }

        return fault;
    }

    /// <summary>Adds what a typer of the same header has noticed on another thread.</summary>
    public void Absorb(RowTyper other)
    {
        foreach (var (mine, theirs) in writers.Zip(other.writers))
        {
            mine.Writer.Absorb(theirs.Writer);
        }
    }

    private bool HasOnlyEmptyExtras(IRecordReader record)
    {
        for (var i = namedColumns; i < record.FieldCount; i++)
        {
            if (!record.Field(i).IsEmpty)
            {
                return false;
            }
        }

        return record.FieldCount > namedColumns;
    }
}
