using Warehouse.Dialect;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Queries;

/// <summary>
/// The ways in which one chart can be narrowed: by the page's period, and by those of its filters that the view has.
/// With a selection the database narrows the rows. With none, they keep these columns, and the browser narrows them.
/// </summary>
/// <param name="Period">The column that dates a row, if any.</param>
internal sealed record Narrowing(
    Column? Period,
    PeriodStep Step,
    IReadOnlyList<FilterDefinition> Filters,
    Selection? Selection
)
{
    public bool IsInBrowser => Selection is null;

    public static Narrowing Of(PageDefinition page, ChartDefinition chart, ViewColumns view, Selection? selection)
    {
        var period = PeriodOf(page, chart, view);
        var isMonthly = period is not null && page.ColumnNamed(period.Name).Format == ValueFormat.Month;
        var filters = page.Filters.Where(filter =>
            selection is null
                ? !filter.IsLiveOnly && view.FindOrNull(filter.Column) is not null
                : view.FindOrNull(filter) is not null
        );
        return new(period, isMonthly ? PeriodStep.Month : PeriodStep.Day, [.. filters], selection);
    }

    /// <summary>Gives up the period, or else the filters that may be left open. Null when neither is left.</summary>
    public Narrowing? Coarser()
    {
        if (!IsInBrowser)
        {
            return null;
        }

        if (Period is not null)
        {
            return this with { Period = null };
        }

        var required = Filters.Where(filter => filter.IsRequired).ToList();
        return required.Count < Filters.Count ? this with { Filters = required } : null;
    }

    // A page that names no period has that of each chart's own time axis. A forecast is of the days ahead alone.
    private static Column? PeriodOf(PageDefinition page, ChartDefinition chart, ViewColumns view)
    {
        if (chart.Kind is ChartKind.Forecast or ChartKind.Notice)
        {
            return null;
        }

        string?[] names = page.Period.Count > 0 ? [.. page.Period] : [chart.X];
        var columns = names.OfType<string>().Select(view.FindOrNull);
        return columns.FirstOrDefault(column => column is { Type.IsTemporal: true, Type.Kind: not SqlKind.Time });
    }
}
