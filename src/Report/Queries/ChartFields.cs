using Warehouse.Dialect;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Queries;

/// <summary>One column of a chart's rows, and the T-SQL that gives it.</summary>
internal sealed record Field(ShownColumn Column, string Expression)
{
    public string Quoted => ObjectName.Quote(Column.Name);

    public bool IsKey => Column.Total is null or Total.Distinct;
}

/// <summary>
/// Lists the columns of a chart's rows: those that it shows, and the hidden ones that the browser needs to narrow,
/// combine and order them.
/// </summary>
internal sealed class ChartFields
{
    // The names have a space, so that they are no column's of a view.
    private const string MonthName = "report month";
    private const string DaysName = "report days";
    private const string DayBitsName = "report day bits";

    private readonly List<Field> fields = [];
    private readonly PageDefinition page;
    private readonly ChartDefinition chart;
    private readonly ViewColumns view;

    public ChartFields(PageDefinition page, ChartDefinition chart, ViewColumns view, Narrowing narrowing)
    {
        this.page = page;
        this.chart = chart;
        this.view = view;

        foreach (var column in ChartShape.ColumnsOf(chart, view))
        {
            Add(column, isHidden: false);
        }

        foreach (var name in chart.IsSummed ? chart.OrderBy : [])
        {
            Add(view.Find(name.TrimStart('-')), isHidden: true);
        }

        HeldColumn = AddHeld(narrowing);
        if (narrowing.IsInBrowser)
        {
            MonthColumn = AddMonth(narrowing.Period);
            foreach (var filter in narrowing.Filters)
            {
                Add(view.Find(filter.Column), isHidden: true);
            }
        }
    }

    public IReadOnlyList<Field> All => fields;

    public string? MonthColumn { get; }

    public string? HeldColumn { get; }

    private bool Has(Column column) => fields.Exists(field => field.Column.Name == column.Name);

    private void Add(Column column, bool isHidden)
    {
        if (Has(column))
        {
            return;
        }

        var given = page.ColumnNamed(column.Name);
        var total = chart.IsSummed ? given.Total : null;
        var shown = ShownColumn.Of(column, page) with { Total = total, IsHidden = isHidden };
        if (total == Total.Mean && given is { Numerator: { } numerator, Weight: { } denominator })
        {
            AddRatio(shown, numerator, denominator);
            return;
        }

        if (total == Total.Mean)
        {
            AddMean(shown, given.Weight);
            return;
        }

        var name = view.Quoted(column.Name);
        var expression = total switch
        {
            null or Total.Distinct => name,
            Total.Count => $"COUNT_BIG({name})",
            Total.Sum when column.Type.IsInteger => $"SUM(CAST({name} AS bigint))",
            _ => $"{total.Value.ToString().ToUpperInvariant()}({name})",
        };
        fields.Add(new(shown, expression));
    }

    // The sum of the weights goes with the mean, so that the browser can combine several means.
    private void AddMean(ShownColumn column, string? weightName)
    {
        var value = view.Quoted(column.Name);
        var weight = $"CAST({(weightName is null ? "1" : view.Quoted(weightName))} AS float)";
        var weights = $"SUM(CASE WHEN {value} IS NOT NULL THEN {weight} END)";
        var hidden = ShownColumn.Hidden($"weight of {column.Name}", Total.Sum);
        var mean = $"SUM(CAST({value} AS float) * {weight}) / NULLIF({weights}, 0)";
        fields.Add(new(column with { Weight = hidden.Name }, mean));
        fields.Add(new(hidden, weights));
    }

    private void AddRatio(ShownColumn column, string numeratorName, string denominatorName)
    {
        var numerator = HiddenSum($"numerator of {column.Name}", numeratorName);
        var denominator = HiddenSum($"weight of {column.Name}", denominatorName);
        var ratio = column with { Numerator = numerator.Column.Name, Weight = denominator.Column.Name };
        fields.Add(new(ratio, $"{numerator.Expression} / NULLIF({denominator.Expression}, 0)"));
        fields.Add(numerator);
        fields.Add(denominator);

        Field HiddenSum(string name, string summed) =>
            new(ShownColumn.Hidden(name, Total.Sum), $"SUM(CAST({view.Quoted(summed)} AS float))");
    }

    private string? AddMonth(Column? period)
    {
        if (period is null)
        {
            return null;
        }

        if (!chart.IsSummed || fields.Exists(field => field.Column.Name == period.Name && field.IsKey))
        {
            Add(period, isHidden: true);
            return period.Name;
        }

        fields.Add(new(ShownColumn.Hidden(MonthName), $"CAST(DATETRUNC(month, {view.Quoted(period.Name)}) AS date)"));
        return MonthName;
    }

    // Where days are summed into months or years, the days are counted, so that a part of a period can say so.
    private string? AddHeld(Narrowing narrowing)
    {
        if (chart.Held is { } held)
        {
            var name = view.Quoted(held);
            fields.Add(
                new(
                    ShownColumn.Hidden(DaysName, chart.IsSummed ? Total.Max : null),
                    chart.IsSummed ? $"MAX({name})" : name
                )
            );
            return DaysName;
        }

        var isByPeriod = chart.X is { } x && page.ColumnNamed(x).Format is ValueFormat.Month or ValueFormat.Year;
        if (!chart.IsSummed || !isByPeriod || narrowing is not { Period: { } period, Step: PeriodStep.Day })
        {
            return null;
        }

        var date = view.Quoted(period.Name);
        if (!narrowing.IsInBrowser)
        {
            fields.Add(new(ShownColumn.Hidden(DaysName, Total.Max), $"COUNT_BIG(DISTINCT CAST({date} AS date))"));
            return DaysName;
        }

        // A month's rows may or may not share their days, so each says which it has, by one bit a day.
        var bits = $"SUM(DISTINCT POWER(CAST(2 AS bigint), DAY({date}) - 1))";
        fields.Add(new(ShownColumn.Hidden(DayBitsName, Total.Sum), bits));
        return DayBitsName;
    }
}
