using Microsoft.ML;
using Microsoft.ML.Data;

namespace Warehouse.Trainer;

/// <summary>Shows rows to ML.NET as Label and Features, straight from the columns: no copy, and no object for each row.</summary>
internal sealed class EncodedView(RowEncoder encoder, Func<int, float> labelOf, int[] rows) : IDataView
{
    public bool CanShuffle => false;

    public DataViewSchema Schema { get; } = Describe(encoder);

    public long? GetRowCount() => rows.Length;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(Schema, encoder, labelOf, rows);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) => [GetRowCursor(columnsNeeded)];

    private static DataViewSchema Describe(RowEncoder encoder)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        if (encoder.CategoryRanges.ToArray() is { Length: > 0 } ranges)
        {
            annotations.Add(
                "CategoricalSlotRanges",
                new VectorDataViewType(NumberDataViewType.Int32, ranges.Length / 2, 2),
                (ref VBuffer<int> value) => new VBuffer<int>(ranges.Length, ranges).CopyTo(ref value));
        }

        var schema = new DataViewSchema.Builder();
        schema.AddColumn("Label", NumberDataViewType.Single);
        schema.AddColumn("Features", new VectorDataViewType(NumberDataViewType.Single, encoder.Width), annotations.ToAnnotations());
        return schema.ToSchema();
    }

    private sealed class Cursor(DataViewSchema schema, RowEncoder encoder, Func<int, float> labelOf, int[] rows) : DataViewRowCursor
    {
        private int place = -1;

        public override DataViewSchema Schema => schema;

        public override long Position => place < rows.Length ? place : -1;

        public override long Batch => 0;

        public override bool MoveNext() => place < rows.Length && ++place < rows.Length;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)place, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)(column.Index == 0 ? (Delegate)new ValueGetter<float>(GetLabel) : new ValueGetter<VBuffer<float>>(GetFeatures));

        private void GetLabel(ref float label) => label = labelOf(rows[place]);

        private void GetFeatures(ref VBuffer<float> features)
        {
            var editor = VBufferEditor.Create(ref features, encoder.Width);
            encoder.Encode(rows[place], editor.Values);
            features = editor.Commit();
        }
    }
}
