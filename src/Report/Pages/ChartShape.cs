using System.Text.RegularExpressions;
using Warehouse.Dialect;

namespace Warehouse.Report.Pages;

/// <summary>Lists the columns that a chart reads from its view, and checks that they suit its kind.</summary>
internal static partial class ChartShape
{
    /// <summary>In the order of its table. Throws where they do not suit its kind.</summary>
    public static List<Column> ColumnsOf(ChartDefinition chart, ViewColumns view)
    {
        if (MissingPart(chart) is { } missing)
        {
            throw view.Mistake($"expected {missing} in a chart of this kind");
        }

        var plotsY = chart.Kind is not (ChartKind.Table or ChartKind.Heatmap or ChartKind.Timeline);
        string?[] numbers = [.. plotsY ? chart.Y : [], .. chart.Ends, chart.Colour, chart.Size, chart.Held];
        foreach (var column in numbers.OfType<string>().Select(view.Find))
        {
            if (!column.Type.IsNumber)
            {
                throw view.Mistake($"expected a number to plot, but {column.Name} is {column.Type}");
            }
        }

        string?[] times = chart.Kind == ChartKind.Forecast ? [chart.X, chart.AsOf] : [];
        foreach (var column in times.OfType<string>().Select(view.Find))
        {
            if (!column.Type.IsTemporal)
            {
                throw view.Mistake($"expected a date or time, but {column.Name} is {column.Type}");
            }
        }

        var showsAllColumns = chart is { Kind: ChartKind.Table, Details: [] };
        var placeholders = Placeholder().Matches($"{chart.Answer?.Text} {chart.YTitle}");

        string?[] named =
        [
            chart.Pick,
            chart.Series,
            chart.X,
            .. chart.Y,
            .. chart.Ends,
            chart.Colour,
            chart.Size,
            chart.Marks,
            chart.AsOf,
            .. showsAllColumns ? view.All.Select(column => column.Name) : chart.Details,
            .. chart.AtLeast?.Keys ?? [],
            chart.Answer?.Highest,
            chart.Answer?.Lowest,
            .. placeholders.Select(placeholder => placeholder.Groups["column"].Value),
        ];
        return [.. named.OfType<string>().Select(view.Find).Distinct()];
    }

    /// <summary>A column's name in braces.</summary>
    [GeneratedRegex(@"\{(?<column>\w+)\}")]
    private static partial Regex Placeholder();

    /// <summary>What the definition lacks for its kind of chart, or null.</summary>
    private static string? MissingPart(ChartDefinition chart) =>
        chart switch
        {
            { Top: < 1 } => "a top of 1 or more",
            { Kind: ChartKind.Table } => null,
            { Kind: ChartKind.Notice } => chart.Answer is null ? "an answer" : null,
            { Kind: ChartKind.Flows, Ends.Count: not (2 or 4) } => "two zones or four coordinates in ends",
            { Kind: ChartKind.Flows } => chart.Size is null ? "size" : null,
            { Kind: not ChartKind.Ranking, X: null } => "x",
            { Kind: ChartKind.Band, Y.Count: not 3 } =>
                "three columns in y (the value, and its lower and upper bounds)",
            { Kind: ChartKind.Forecast, Y.Count: not 4 } =>
                "four columns in y (the actual, the prediction, and its lower and upper bounds)",
            { Kind: ChartKind.Boxes, Y.Count: not 5 } =>
                "five columns in y (a whisker, the three quartiles and the other whisker)",
            { Kind: ChartKind.Timeline, Y.Count: not 2 } => "two columns in y (the first and the last month)",
            { Kind: ChartKind.Heatmap or ChartKind.Zones, Colour: null } => "colour",
            { Kind: ChartKind.Zones } => null,
            { Y.Count: 0 } => "a column in y",
            _ => null,
        };
}
