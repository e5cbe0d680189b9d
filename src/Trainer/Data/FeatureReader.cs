using System.Globalization;
using Warehouse.Database;

namespace Warehouse.Trainer;

/// <summary>Reads the rows of a feature view that have a target.</summary>
internal sealed class FeatureReader(ISession session, Workspace workspace)
{
    private const int RowsBetweenChecks = 1 << 16;

    public FeatureTable Read(ModelDefinition model)
    {
        var features = model.AllFeatures();
        ColumnBuilder[] builders =
        [
            new(isText: true),
            .. features.Select(feature => new ColumnBuilder(feature.IsCategory)),
            .. model.OtherColumns().Select(_ => new ColumnBuilder(isText: false)),
        ];

        var (times, targets) = Fill(model, builders);
        Array.ForEach(builders, builder => builder.Finish());
        var order = Sort(times, targets, builders);
        var columns = new ValueColumn[builders.Length];
        Parallel.For(0, columns.Length, new() { MaxDegreeOfParallelism = workspace.Resources.Threads }, i => columns[i] = builders[i].Take(order));
        return new FeatureTable(
            Array.ConvertAll(order, row => times[row]),
            Array.ConvertAll(order, row => targets[row]),
            Entities: columns[0],
            Features: columns[1..(1 + features.Count)],
            Named: features.Select(feature => feature.Name).Concat(model.OtherColumns()).Zip(columns[1..]).ToDictionary(StringComparer.OrdinalIgnoreCase));
    }

    private (List<DateTime> Times, List<double> Targets) Fill(ModelDefinition model, ColumnBuilder[] builders)
    {
        // Four bytes a value here, one or two in the learner's bins, and the times, targets and order twice over.
        var mostRows = Math.Min(workspace.Resources.MemoryBytes / ((6L * builders.Length) + 48), Array.MaxLength - RowsBetweenChecks);
        var (times, targets) = (new List<DateTime>(), new List<double>());
        using var reader = session.Read(FeatureQuery.For(session, model));
        while (reader.Read())
        {
            times.Add(reader.IsDBNull(0)
                ? throw new WarehouseException($"A row of {model.View} has no {model.Time}, so it belongs to no period. Leave such rows out of the view.")
                : reader.GetDateTime(0));
            targets.Add(reader.GetDouble(1));
            for (var i = 0; i < builders.Length; i++)
            {
                builders[i].Add(reader, i + 2);
            }

            if (times.Count % RowsBetweenChecks == 0)
            {
                workspace.Cancellation.ThrowIfCancellationRequested();
            }

            if (times.Count > mostRows)
            {
                throw new WarehouseException(string.Create(
                    CultureInfo.InvariantCulture, $"{model.View} has more than the {mostRows:N0} rows that fit in memory. Raise --memory, or load a shorter period."));
            }
        }

        return (times, targets);
    }

    /// <summary>By time, then by every other value. Sorting here spares the engine a sort of wide rows, and its collation plays no part.</summary>
    private static int[] Sort(List<DateTime> times, List<double> targets, ColumnBuilder[] builders)
    {
        var order = Enumerable.Range(0, times.Count).ToArray();
        var ticks = Array.ConvertAll(order, row => times[row].Ticks);
        Array.Sort(ticks, order);

        Comparison<int> byValues = (left, right) =>
        {
            foreach (var column in builders)
            {
                if (column[left].CompareTo(column[right]) is var difference and not 0)
                {
                    return difference;
                }
            }

            return targets[left].CompareTo(targets[right]);
        };

        for (int start = 0, end = 1; start < order.Length; end++)
        {
            if (end == order.Length || ticks[end] != ticks[start])
            {
                order.AsSpan(start..end).Sort(byValues);
                start = end;
            }
        }

        return order;
    }
}
