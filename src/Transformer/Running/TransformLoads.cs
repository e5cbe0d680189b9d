using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Running;

/// <summary>Stands for the loads that a transform holds, so that they need not be read one by one.</summary>
internal sealed record HeldTotals(int Loads, int NewestId, long SumOfIds)
{
    public static HeldTotals None { get; } = new(Loads: 0, NewestId: 0, SumOfIds: 0);
}

/// <summary>The loads that a transform has yet to take in, and those that it has yet to let go of.</summary>
internal sealed record LoadChanges(IReadOnlyList<Load> Added, IReadOnlyList<Load> Removed)
{
    public bool IsEmpty => Added.Count + Removed.Count == 0;
}

/// <summary>
/// Compares the loads that the staging tables hold now with those that meta.transform_load has for each transform. A
/// transform's own rows there are read only after a load has gone, since a feed leaves 100,000 of them a year.
/// </summary>
internal sealed class TransformLoads
{
    private readonly ISession session;
    private readonly ILookup<string, Load> bySource;
    private readonly Dictionary<ObjectName, HeldTotals> totalsByTransform;
    private readonly Dictionary<string, SourceLoads> bySources = new(StringComparer.OrdinalIgnoreCase);

    public TransformLoads(ISession session)
    {
        this.session = session;
        bySource = session
            .Query<Load>(
                "SELECT load_id, source, rows_loaded FROM meta.file_load WHERE status = 'loaded' AND source IS NOT NULL"
            )
            .ToLookup(load => load.Source, StringComparer.OrdinalIgnoreCase);

        var totals = session.Query<TotalsRow>(
            """
            SELECT transform, COUNT(*) AS loads, MAX(load_id) AS newest_id, SUM(CAST(load_id AS bigint)) AS sum_of_ids
            FROM meta.transform_load
            GROUP BY transform
            """
        );
        totalsByTransform = totals
            .DistinctBy(row => ObjectName.Parse(row.Transform))
            .ToDictionary(
                row => ObjectName.Parse(row.Transform),
                row => new HeldTotals(row.Loads, row.NewestId, row.SumOfIds)
            );
    }

    public SourceLoads StagedIn(IEnumerable<ObjectName> tables)
    {
        var sources = tables.Where(table => table.IsIn("staging")).Select(table => table.Name).Order().ToList();
        var key = string.Join('\n', sources);
        if (!bySources.TryGetValue(key, out var loads))
        {
            loads = new(sources.SelectMany(source => bySource[source]));
            bySources[key] = loads;
        }

        return loads;
    }

    public LoadChanges ChangesFor(Transform transform, SourceLoads wanted)
    {
        var totals = totalsByTransform.GetValueOrDefault(transform.Name, HeldTotals.None);
        if (wanted.NewerThan(totals) is { } newer)
        {
            return new(newer, Removed: []);
        }

        var held = session.Query<Load>(
            """
            SELECT file_load.load_id, file_load.source, file_load.rows_loaded
            FROM meta.transform_load
            JOIN meta.file_load ON file_load.load_id = transform_load.load_id
            WHERE transform_load.transform = @name
            """,
            new { name = transform.Name.ToString() }
        );
        return new([.. wanted.All.Except(held)], [.. held.Except(wanted.All)]);
    }

    private sealed record TotalsRow(string Transform, int Loads, int NewestId, long SumOfIds);
}
