using System.Data.Common;
using Warehouse.Database;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Data;

/// <summary>
/// Collects the rows of a feature query in columns, and sorts them into a <see cref="FeatureTable"/>.
/// </summary>
internal sealed class FeatureTableBuilder(ModelDefinition model, Workspace workspace)
{
    /// <summary>Columns are sorted a few at a time, as each needs its memory twice over while it is copied.</summary>
    private const int FewestColumnsAtOnce = 4;

    /// <summary>Garbage is collected once the heap is more than an eighth of the memory allowed.</summary>
    private const int HeapPartsOfMemory = 8;

    private readonly List<DateTime> times = [];
    private readonly List<double> targets = [];

    /// <summary>The entity, then the features, then the other columns, then the labels.</summary>
    private readonly ColumnBuilder[] builders =
    [
        new(isText: true),
        .. model.AllFeatures().Select(feature => new ColumnBuilder(feature.IsCategory)),
        .. model.OtherColumns().Select(_ => new ColumnBuilder(isText: false)),
        .. model.LabelColumns().Select(_ => new ColumnBuilder(isText: true)),
    ];

    public int Count => times.Count;

    public void Add(DbDataReader row)
    {
        if (row.IsDBNull(FeatureQuery.TimeOrdinal))
        {
            throw new WarehouseException(
                $"A row of {model.View} has no {model.Time}, so it belongs to no period. "
                    + "Leave such rows out of the view."
            );
        }

        times.Add(row.GetDateTime(FeatureQuery.TimeOrdinal));
        targets.Add(row.GetDouble(FeatureQuery.TargetOrdinal));
        for (var i = 0; i < builders.Length; i++)
        {
            builders[i].Add(row, FeatureQuery.EntityOrdinal + i);
        }
    }

    public FeatureTable Build()
    {
        foreach (var builder in builders)
        {
            builder.Finish();
        }

        var order = SortedRows();
        var columns = TakeColumns(order);
        var entities = columns[0];
        var values = columns[1..];
        var features = model.AllFeatures();
        var names = features.Select(feature => feature.Name).Concat(model.OtherColumns()).Concat(model.LabelColumns());
        return new FeatureTable(
            Array.ConvertAll(order, row => times[row]),
            Array.ConvertAll(order, row => targets[row]),
            entities,
            Features: values[..features.Count],
            Named: names.Zip(values).ToDictionary(StringComparer.OrdinalIgnoreCase)
        );
    }

    /// <summary>
    /// .NET knows nothing of --memory, and would keep the last model's rows and each column's blocks for as long as the
    /// machine has room.
    /// </summary>
    public void FreeGarbage()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > workspace.Resources.MemoryBytes / HeapPartsOfMemory)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private ValueColumn[] TakeColumns(int[] order)
    {
        var threads = workspace.Resources.Threads;
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        var columns = new ValueColumn[builders.Length];
        foreach (var chunk in Enumerable.Range(0, columns.Length).Chunk(Math.Max(threads, FewestColumnsAtOnce)))
        {
            Parallel.ForEach(chunk, options, i => columns[i] = builders[i].Take(order));
            FreeGarbage();
        }

        return columns;
    }

    /// <summary>
    /// Orders the rows by time, and then by every other value. Sorting here spares the engine a sort of wide rows, and
    /// keeps its collation out of the order.
    /// </summary>
    private int[] SortedRows()
    {
        var order = Enumerable.Range(0, Count).ToArray();
        var ticks = Array.ConvertAll(order, row => times[row].Ticks);
        Array.Sort(ticks, order);

        Comparison<int> byValues = CompareValues;
        var start = 0;
        for (var end = 1; end <= order.Length; end++)
        {
            var endsEqualTimes = end == order.Length || ticks[end] != ticks[start];
            if (endsEqualTimes)
            {
                order.AsSpan(start..end).Sort(byValues);
                start = end;
            }
        }

        return order;
    }

    private int CompareValues(int left, int right)
    {
        foreach (var column in builders)
        {
            var difference = column[left].CompareTo(column[right]);
            if (difference != 0)
            {
                return difference;
            }
        }

        return targets[left].CompareTo(targets[right]);
    }
}
