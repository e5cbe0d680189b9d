using Microsoft.ML;
using Microsoft.ML.Data;

namespace Warehouse.Trainer;

/// <summary>Shows rows to ML.NET as Label and Features, straight from the columns: no copy, and no object for each row.</summary>
internal sealed class EncodedView(RowEncoder encoder, double[] targets, RowRange rows) : IDataView
{
    public bool CanShuffle => false;

    public DataViewSchema Schema { get; } = Describe(encoder);

    public long? GetRowCount() => rows.Count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(Schema, encoder, targets, rows);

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

    private sealed class Cursor(DataViewSchema schema, RowEncoder encoder, double[] targets, RowRange rows) : DataViewRowCursor
    {
        private int row = rows.Start - 1;

        public override DataViewSchema Schema => schema;

        public override long Position => row < rows.End ? row - rows.Start : -1;

        public override long Batch => 0;

        public override bool MoveNext() => row < rows.End && ++row < rows.End;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)row, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)(column.Index == 0 ? (Delegate)new ValueGetter<float>(GetLabel) : new ValueGetter<VBuffer<float>>(GetFeatures));

        private void GetLabel(ref float label) => label = (float)targets[row];

        private void GetFeatures(ref VBuffer<float> features)
        {
            var editor = VBufferEditor.Create(ref features, encoder.Width);
            encoder.Encode(row, editor.Values);
            features = editor.Commit();
        }
    }
}
