namespace Warehouse.Report.Pages;

/// <summary>A page of the report, filled from the warehouse and ready to be written.</summary>
internal sealed record Page(
    string Name,
    PageDefinition Definition,
    IReadOnlyList<Filter> Filters,
    IReadOnlyList<Chart> Figures,
    IReadOnlyList<Chart> Charts
);

/// <summary>A filter with its choices, of which the first is the default where one is required.</summary>
internal sealed record Filter(ShownColumn Column, bool IsRequired, IReadOnlyList<object> Choices);

/// <summary>A chart with its rows. A figure is a summed chart of one column.</summary>
/// <param name="Id">Names the chart in its page's address.</param>
/// <param name="Rows">Each value is a long, a double, a string or null. Times are ISO text.</param>
internal sealed record Chart(
    string Id,
    ChartDefinition Definition,
    IReadOnlyList<ShownColumn> Columns,
    IReadOnlyList<object?[]> Rows
)
{
    /// <summary>The filters that narrow it.</summary>
    public IReadOnlyList<string> Follows { get; init; } = [];

    /// <summary>The smallest part of a period that it can be narrowed to, if any.</summary>
    public PeriodStep? Step { get; init; }

    /// <summary>The column with each row's month, where the browser is to narrow it by period.</summary>
    public string? MonthColumn { get; init; }

    /// <summary>The column with how much of each x is held.</summary>
    public string? HeldColumn { get; init; }

    /// <summary>Reads the chart again with fewer rows, which can be narrowed in fewer ways.</summary>
    public Func<Chart>? Coarser { get; init; }

    /// <summary>The months of its rows, as yyyy-MM. There are none where it cannot be narrowed by them.</summary>
    public IEnumerable<string> Months()
    {
        var place = Columns.Select(column => column.Name).ToList().IndexOf(MonthColumn ?? "");
        var times = place < 0 ? [] : Rows.Select(row => row[place]).OfType<string>();
        return times.Select(time => time[.."yyyy-MM".Length]).Distinct();
    }
}

internal enum PeriodStep
{
    Day,
    Month,
}
