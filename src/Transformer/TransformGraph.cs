using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer;

/// <summary>Works out which transforms read which others, and so the order in which to deploy and run them.</summary>
internal sealed class TransformGraph
{
    private readonly Dictionary<ObjectName, Transform> byName;
    private readonly Dictionary<ObjectName, Transform> writers = [];

    public TransformGraph(IEnumerable<Transform> transforms)
    {
        byName = transforms
            .OrderBy(transform => transform.Name.ToString(), StringComparer.Ordinal)
            .ToDictionary(transform => transform.Name);
        foreach (var procedure in byName.Values)
        {
            RecordAsWriter(procedure);
        }

        Views = Sorted(byName.Values.Where(transform => !transform.IsProcedure), ViewsReadBy);
        Procedures = Sorted(byName.Values.Where(transform => transform.IsProcedure), procedure =>
            WritersBehind(procedure).Where(writer => writer != procedure)
        );
    }

    /// <summary>The views and functions, each after those that it reads or calls.</summary>
    public IReadOnlyList<Transform> Views { get; }

    /// <summary>The procedures, each after the procedures whose tables it reads.</summary>
    public IReadOnlyList<Transform> Procedures { get; }

    /// <summary>The transform, and every view, function and procedure that its rows come through.</summary>
    public IReadOnlySet<Transform> Lineage(Transform transform) =>
        Reach(transform, next =>
            ViewsReadBy(next).Concat(next.Reads.Select(writers.GetValueOrDefault).OfType<Transform>())
        );

    /// <summary>The transform, and the views and functions that it reads, directly or through others.</summary>
    public IReadOnlySet<Transform> WithItsViews(Transform transform) => Reach(transform, ViewsReadBy);

    /// <summary>The tables in its lineage that no transform makes: staging, settings and the tool's own.</summary>
    public IEnumerable<ObjectName> Inputs(Transform transform) =>
        Lineage(transform)
            .SelectMany(step => step.Reads)
            .Distinct()
            .Where(name => !byName.ContainsKey(name) && !writers.ContainsKey(name));

    /// <summary>The staging tables in its lineage.</summary>
    public IEnumerable<ObjectName> Sources(Transform transform) =>
        Inputs(transform).Where(table => table.IsIn("staging"));

    public Transform? WriterOf(ObjectName table) => writers.GetValueOrDefault(table);

    private static HashSet<Transform> Reach(Transform start, Func<Transform, IEnumerable<Transform>> next)
    {
        HashSet<Transform> reached = [start];
        var unvisited = new Stack<Transform>(reached);
        while (unvisited.TryPop(out var current))
        {
            foreach (var found in next(current))
            {
                var isNew = reached.Add(found);
                if (isNew)
                {
                    unvisited.Push(found);
                }
            }
        }

        return reached;
    }

    private static List<Transform> Sorted(
        IEnumerable<Transform> transforms,
        Func<Transform, IEnumerable<Transform>> before
    )
    {
        List<Transform> sorted = [];
        List<Transform> path = [];
        foreach (var transform in transforms)
        {
            Visit(transform);
        }

        return sorted;

        void Visit(Transform transform)
        {
            var circleStart = path.IndexOf(transform);
            if (circleStart >= 0)
            {
                var circle = path[circleStart..].Append(transform).Select(step => step.Name);
                throw new WarehouseException(
                    $"These transforms read each other in a circle: {string.Join(" -> ", circle)}."
                );
            }

            if (sorted.Contains(transform))
            {
                return;
            }

            path.Add(transform);
            foreach (var earlier in before(transform).OrderBy(step => step.Name.ToString(), StringComparer.Ordinal))
            {
                Visit(earlier);
            }

            path.Remove(transform);
            sorted.Add(transform);
        }
    }

    private void RecordAsWriter(Transform procedure)
    {
        foreach (var table in procedure.OwnTables)
        {
            if (writers.TryGetValue(table, out var other))
            {
                throw new WarehouseException(
                    $"{other.Name} and {procedure.Name} both write {table}. "
                        + "A rebuild empties a procedure's tables, so each table takes one writer."
                );
            }

            writers.Add(table, procedure);
        }
    }

    private IEnumerable<Transform> ViewsReadBy(Transform transform) =>
        transform.Reads.Select(byName.GetValueOrDefault).OfType<Transform>();

    private IEnumerable<Transform> WritersBehind(Transform procedure) =>
        WithItsViews(procedure).SelectMany(step => step.Reads).Select(writers.GetValueOrDefault).OfType<Transform>();
}
