using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Running;

/// <summary>
/// Turns the names after `transform` into procedures. A name is a procedure's, a table's or a view's, with or without
/// its schema. A + at its end adds the procedures that stand on it.
/// </summary>
internal sealed class TransformSelection(TransformGraph graph)
{
    private const char WithDependents = '+';

    private IEnumerable<Transform> Transforms => graph.Procedures.Concat(graph.Views);

    public HashSet<Transform> Named(IEnumerable<string> names) => [.. names.SelectMany(ProceduresFor)];

    /// <summary>These procedures, and all that stand on them.</summary>
    public IEnumerable<Transform> AndDependents(IReadOnlySet<Transform> procedures) =>
        graph.Procedures.Where(procedure => graph.Lineage(procedure).Overlaps(procedures));

    /// <summary>The transforms that make these objects, and all that their rows come through.</summary>
    public HashSet<ObjectName> Behind(IEnumerable<ObjectName> objects) =>
        [.. objects.SelectMany(MakersOf).SelectMany(graph.Lineage).Select(step => step.Name)];

    private IEnumerable<Transform> MakersOf(ObjectName name) =>
        Transforms.Where(transform => transform.Name == name || transform.OwnTables.Contains(name));

    private IEnumerable<Transform> ProceduresFor(string typed)
    {
        var name = Find(typed.TrimEnd(WithDependents));
        var own = MakersOf(name).SelectMany(NearestProcedures).ToHashSet();
        if (typed.EndsWith(WithDependents))
        {
            var readers = graph.Procedures.Where(procedure =>
                graph.Lineage(procedure).Any(step => step.Reads.Contains(name))
            );
            return AndDependents(own).Union(readers);
        }

        return MakersOf(name).Any()
            ? own
            : throw new UsageException($"No procedure writes {name}. Give {name}+ to run those that read it.");
    }

    private IEnumerable<Transform> NearestProcedures(Transform transform) =>
        transform.IsProcedure
            ? [transform]
            : graph
                .WithItsViews(transform)
                .SelectMany(view => view.Reads)
                .SelectMany(MakersOf)
                .Where(maker => maker.IsProcedure);

    private ObjectName Find(string typed)
    {
        var known = Transforms
            .SelectMany(transform => transform.Reads.Concat(transform.Writes).Append(transform.Name))
            .Where(name => !name.IsIn("meta"))
            .Distinct()
            .ToList();
        var hasSchema = typed.Contains('.', StringComparison.Ordinal);
        string AsTyped(ObjectName name) => hasSchema ? name.ToString() : name.Name;

        var matches = known.FindAll(name => AsTyped(name).Equals(typed, StringComparison.OrdinalIgnoreCase));
        var made = matches.FindAll(name => MakersOf(name).Any());
        return (made.Count > 0 ? made : matches) switch
        {
            [var only] => only,
            [] => throw new UsageException(
                $"No procedure, table or view is named {typed}.{Suggestion.For(typed, known, AsTyped)}"
            ),
            var several => throw new UsageException($"{typed} may be {string.Join(" or ", several)}. Give its schema."),
        };
    }
}
