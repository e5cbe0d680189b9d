using System.Globalization;
using Warehouse.Database;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Queries;

/// <summary>Writes the conditions on a view's rows: those of the page's file, and those that a reader chose.</summary>
internal static class RowConditions
{
    /// <summary>A row with nothing to plot is left out.</summary>
    public static string FromWhere(ChartDefinition chart, ViewColumns view, Narrowing narrowing)
    {
        List<string> conditions = [.. Declared(chart, view), .. Chosen(narrowing, view)];
        if (chart.Y.Count > 0)
        {
            conditions.Add($"({string.Join(" OR ", chart.Y.Select(name => $"{view.Quoted(name)} IS NOT NULL"))})");
        }

        var from = $"FROM {view.Name.Quoted}";
        return conditions.Count == 0 ? from : $"{from} WHERE {string.Join(" AND ", conditions)}";
    }

    private static IEnumerable<string> Declared(RowSource source, ViewColumns view)
    {
        foreach (var (name, values) in source.Where?.ToList() ?? [])
        {
            yield return $"{view.Quoted(name)} IN ({Literals(values, view)})";
        }

        foreach (var (name, values) in source.WhereNot?.ToList() ?? [])
        {
            yield return $"({view.Quoted(name)} IS NULL OR {view.Quoted(name)} NOT IN ({Literals(values, view)}))";
        }

        foreach (var name in source.Known)
        {
            yield return $"{view.Quoted(name)} IS NOT NULL";
        }

        foreach (var (name, most) in source.UpTo?.ToList() ?? [])
        {
            if (!view.Find(name).Type.IsNumber)
            {
                throw view.Mistake($"expected a number in up_to, but {name} is {view.Find(name).Type}");
            }

            yield return string.Create(CultureInfo.InvariantCulture, $"{view.Quoted(name)} <= {most}");
        }
    }

    private static IEnumerable<string> Chosen(Narrowing narrowing, ViewColumns view)
    {
        if (narrowing.Selection is not { } selection)
        {
            yield break;
        }

        foreach (var filter in narrowing.Filters)
        {
            if (selection.Values.TryGetValue(filter.Column, out var value))
            {
                yield return $"{view.Quoted(view.FindOrNull(filter)!.Name)} = {SqlText.Literal(value)}";
            }
        }

        if (narrowing.Period is not { } period)
        {
            yield break;
        }

        if (selection.From is { } from)
        {
            // A row of a whole month is dated by its first day, and counts if the period takes in any of the month.
            var first = narrowing.Step == PeriodStep.Month ? new DateOnly(from.Year, from.Month, 1) : from;
            yield return $"{view.Quoted(period.Name)} >= {Literal(first)}";
        }

        if (selection.To is { } to && to < DateOnly.MaxValue)
        {
            yield return $"{view.Quoted(period.Name)} < {Literal(to.AddDays(1))}";
        }
    }

    private static string Literal(DateOnly day) => day.ToString(@"\'yyyyMMdd\'", CultureInfo.InvariantCulture);

    private static string Literals(IReadOnlyList<string> values, ViewColumns view)
    {
        if (values.Count == 0)
        {
            throw view.Mistake("expected at least one value in each list of where and where_not");
        }

        return string.Join(", ", values.Select(SqlText.Literal));
    }
}
