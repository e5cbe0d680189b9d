using System.Globalization;
using Warehouse.Dialect;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Queries;

/// <summary>Writes the T-SQL that reads one chart's rows from its view.</summary>
internal sealed class ChartQuery(PageDefinition page, ChartDefinition chart, ViewColumns view, Narrowing narrowing)
{
    /// <summary>A week of hours for each of 3,000 entities.</summary>
    public const int MostRows = 504_000;

    public ChartFields Fields { get; } = new(page, chart, view, narrowing);

    /// <summary>The columns that the rows are sorted by. A minus before a name means descending.</summary>
    public List<string> Order()
    {
        var largest = chart.Kind switch
        {
            ChartKind.Ranking => chart.Y[0],
            ChartKind.Zones => chart.Colour,
            ChartKind.Flows => chart.Size,
            _ => null,
        };
        string?[] usual = largest is null ? [chart.X, chart.Series] : [$"-{largest}", chart.X, .. chart.Ends];
        var order = chart.OrderBy.Count > 0 ? chart.OrderBy : usual.OfType<string>();
        return
        [
            .. order
                .DistinctBy(name => name.TrimStart('-'), StringComparer.OrdinalIgnoreCase)
                .DefaultIfEmpty(Fields.All[0].Column.Name),
        ];
    }

    /// <summary>Gives one row more than the most, where there are more.</summary>
    public SqlScript Select(int mostRows)
    {
        var top = string.Create(CultureInfo.InvariantCulture, $"TOP ({mostRows + 1})");
        var order = string.Join(", ", Order().Select(SortKey));
        var names = string.Join(", ", Fields.All.Select(field => field.Quoted));
        var fromWhere = RowConditions.FromWhere(chart, view, narrowing);
        var from = chart.IsSummed ? $"FROM ({Summed(fromWhere)}) AS summed" : fromWhere;
        var columns = chart.IsSummed ? names : Expressions();
        if (chart.Top is not { } kept || IsCombinedLater)
        {
            return view.Script($"SELECT {top} {columns} {from} ORDER BY {order};");
        }

        return view.Script(
            $"""
            SELECT {top} {names}
            FROM (
                SELECT
                    {columns},
                    ROW_NUMBER() OVER ({Partition()} ORDER BY {order}) AS [report place],
                    ROW_NUMBER() OVER (ORDER BY {order}) AS [report order]
                {from}
            ) AS placed
            WHERE [report place] <= {kept.ToString(CultureInfo.InvariantCulture)}
            ORDER BY [report order];
            """
        );
    }

    /// <summary>Gives a row if the chart has any.</summary>
    public SqlScript SelectAny() =>
        view.Script($"SELECT TOP (1) 1 AS one {RowConditions.FromWhere(chart, view, narrowing)};");

    /// <summary>
    /// The browser sums the rows of several months or values, so it alone can tell which are the top.
    /// </summary>
    private bool IsCombinedLater =>
        chart.IsSummed
        && narrowing.IsInBrowser
        && (narrowing.Period is not null || narrowing.Filters.Any(filter => !filter.IsRequired));

    private string Expressions() =>
        string.Join(", ", Fields.All.Select(field => $"{field.Expression} AS {field.Quoted}"));

    private string Summed(string fromWhere)
    {
        var keys = Fields.All.Where(field => field.IsKey).Select(field => field.Expression).ToList();
        var grouping = keys.Count == 0 ? "HAVING COUNT_BIG(*) > 0" : $"GROUP BY {string.Join(", ", keys)}";
        return $"SELECT {Expressions()} {fromWhere} {grouping}";
    }

    // Each choice that the browser offers has its own top rows.
    private string Partition()
    {
        var choices = new List<string>();
        if (chart.Pick is { } pick)
        {
            choices.Add(view.Quoted(pick));
        }

        if (narrowing.IsInBrowser)
        {
            choices.AddRange(narrowing.Filters.Select(filter => view.Quoted(filter.Column)));
        }

        if (narrowing is { IsInBrowser: true, Period: { } period })
        {
            choices.Add($"DATETRUNC(month, {view.Quoted(period.Name)})");
        }

        return choices.Count == 0 ? "" : $"PARTITION BY {string.Join(", ", choices.Distinct())}";
    }

    private string SortKey(string name) => name.StartsWith('-') ? $"{view.Quoted(name[1..])} DESC" : view.Quoted(name);
}
