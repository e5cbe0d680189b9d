using System.Collections.Immutable;

namespace Warehouse.Dialect.Lineage;

/// <summary>
/// A column, and the columns of tables and views that its values are taken or computed from. CTEs, subqueries,
/// variables and temporary tables are seen through. A column that only joins or filters rows is no source.
/// </summary>
internal sealed record TracedColumn(string Name)
{
    public ImmutableHashSet<ObjectColumn> Sources { get; init; } = [];

    /// <summary>The names that it uses and that match no column. Its sources are then incomplete.</summary>
    public ImmutableHashSet<string> Unresolved { get; init; } = [];

    /// <summary>Some of its values come from an expression or a constant.</summary>
    public bool IsComputed { get; init; }

    /// <summary>
    /// Some of its values may not mean what their sources do. That is so for any computed column, but for a NULL and a
    /// cast that keeps the value.
    /// </summary>
    public bool IsNewValue { get; init; }

    /// <summary>Every value is a source's value, unchanged. A UNION can give such a column several sources.</summary>
    public bool IsPassThrough => !IsComputed && !Sources.IsEmpty && Unresolved.IsEmpty;

    public static TracedColumn Reading(ObjectName owner, string name) => new(name) { Sources = [new(owner, name)] };

    /// <summary>This column, taking its values from the other's sources too.</summary>
    public TracedColumn With(TracedColumn other) =>
        this with
        {
            Sources = Sources.Union(other.Sources),
            Unresolved = Unresolved.Union(other.Unresolved),
            IsComputed = IsComputed || other.IsComputed,
            IsNewValue = IsNewValue || other.IsNewValue,
        };
}
