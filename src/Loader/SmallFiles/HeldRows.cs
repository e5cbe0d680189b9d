using Warehouse.Database.Bulk;
using Warehouse.Dialect;

namespace Warehouse.Loader.SmallFiles;

/// <summary>The typed rows of several files for one staging table, packed into full batches in memory.</summary>
internal sealed class HeldRows(Column[] columns)
{
    private readonly List<RowBatch> batches = [];

    public Column[] Columns => columns;

    public IEnumerable<RowBatch> Batches => batches.Where(batch => batch.Count > 0);

    public int Count { get; private set; }

    /// <summary>About how much memory they take.</summary>
    public long Bytes { get; private set; }

    public void Append(RowBatch rows)
    {
        for (var copied = 0; copied < rows.Count; )
        {
            if (Count / RowBatch.Capacity == batches.Count)
            {
                batches.Add(new(columns));
            }

            var target = batches[Count / RowBatch.Capacity];
            var count = Math.Min(rows.Count - copied, RowBatch.Capacity - target.Count);
            foreach (var (from, to) in rows.Columns.Zip(target.Columns))
            {
                Copy(from, copied, to, target.Count, count);
            }

            target.Count += count;
            copied += count;
            Count += count;
        }
    }

    /// <summary>Keeps only the first rows.</summary>
    public void Truncate(int count)
    {
        Count = count;
        foreach (var (index, batch) in batches.Index())
        {
            batch.Count = Math.Clamp(count - (index * RowBatch.Capacity), 0, RowBatch.Capacity);
        }
    }

    private void Copy(ColumnBuffer from, int fromRow, ColumnBuffer to, int toRow, int count)
    {
        Array.Copy(from.IsNull, fromRow, to.IsNull, toRow, count);
        Bytes += count * sizeof(long);
        if (!from.Column.Type.IsText)
        {
            Array.Copy(from.Slots, fromRow, to.Slots, toRow, count);
            return;
        }

        for (var row = 0; row < count; row++)
        {
            if (!from.IsNull[fromRow + row])
            {
                var text = from.GetBytes(fromRow + row);
                to.SetBytes(toRow + row, text);
                Bytes += text.Length;
            }
        }
    }
}
