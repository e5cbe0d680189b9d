using Warehouse.Dialect;

namespace Warehouse.Report.Dictionary;

internal sealed record EntryColumn(string Name, string Type, string? Meaning)
{
    /// <summary>The columns that it is taken or computed from, each as <c>schema.object.column</c>.</summary>
    public IReadOnlyList<string> From { get; init; } = [];
}

/// <summary>A table, view, procedure or function, as the data dictionary lists it.</summary>
/// <param name="From">What a transform reads and calls, or the procedures that write a table.</param>
internal sealed record Entry(
    ObjectName Name,
    string Kind,
    string Meaning,
    IReadOnlyList<EntryColumn> Columns,
    IReadOnlyList<ObjectName> From
)
{
    /// <summary>The staging tables that its rows come from, through any number of steps.</summary>
    public IReadOnlyList<ObjectName> Sources { get; init; } = [];
}
