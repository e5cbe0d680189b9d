namespace Warehouse.Dialect.Lineage;

/// <summary>One item of a FROM clause: the name that the query calls it by, and its traced columns.</summary>
internal sealed record TracedTable(string Alias, IReadOnlyList<TracedColumn> Columns)
{
    /// <summary>The table or view that it names. Null for a CTE, a subquery and the like.</summary>
    public ObjectName? Name { get; init; }

    /// <summary>Traces a column by its name where the columns are not known, as in a system view.</summary>
    public Func<string, TracedColumn>? AnyColumn { get; init; }
}
