namespace Warehouse.Pipeline.Comparing;

/// <summary>How a table or view differs between two warehouses, over the columns that both have.</summary>
internal sealed record ObjectDifference(string Name)
{
    /// <summary>Null where that side has no such table or view.</summary>
    public long? RowsBefore { get; init; }

    /// <summary>Null where that side has no such table or view.</summary>
    public long? RowsAfter { get; init; }

    /// <summary>A row that one side has three times and the other once counts as two.</summary>
    public long OnlyBefore { get; init; }

    public long OnlyAfter { get; init; }

    /// <summary>The rows that have the same key and other values. Null where no key was given.</summary>
    public long? Changed { get; init; }

    public IReadOnlyList<string> ColumnsAdded { get; init; } = [];

    public IReadOnlyList<string> ColumnsRemoved { get; init; } = [];

    public IReadOnlyList<string> ColumnsIgnored { get; init; } = [];

    /// <summary>The compared columns, in the order of each example's values.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public IReadOnlyList<TotalDifference> Totals { get; init; } = [];

    public IReadOnlyList<ExampleRow> Examples { get; init; } = [];

    public bool HasSameRows => RowsBefore == RowsAfter && OnlyBefore + OnlyAfter + (Changed ?? 0) == 0;

    public bool IsSame => HasSameRows && ColumnsAdded.Count + ColumnsRemoved.Count == 0;
}

internal sealed record TotalDifference(string Column, double Before, double After);

internal enum Side
{
    Before,
    After,
}

/// <param name="IsChanged">It is one of a pair of rows that have the same key.</param>
internal sealed record ExampleRow(Side Side, bool IsChanged, IReadOnlyList<string?> Values);
