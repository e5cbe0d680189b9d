using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Report.Pages;

/// <summary>
/// Writes the T-SQL that reads one chart's or figure's view. Every column name is checked against the view.
/// </summary>
/// <param name="key">Where in the file the chart is, for messages.</param>
internal sealed class ViewQuery(DefinitionFile file, string key, RowSource source, IReadOnlyList<Column> columns)
{
    /// <summary>A week of hours for each of 3,000 entities.</summary>
    public const int MostRows = 504_000;

    public IReadOnlyList<Column> All => columns;

    public Column Find(string name)
    {
        var found = columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found is not null)
        {
            return found;
        }

        var names = columns.Select(column => column.Name).ToList();
        throw Mistake(
            $"{source.View} has no column '{name}'. It has {string.Join(", ", names)}.{Suggestion.For(name, names)}"
        );
    }

    public WarehouseException Mistake(string expected) => file.Mistake(key, expected);

    public SqlScript Select(FigureDefinition figure)
    {
        var column = Find(figure.Column);
        var name = Quoted(figure.Column);
        var total = figure.Total switch
        {
            Total.Count => $"NULLIF(COUNT_BIG({name}), 0)",
            Total.Sum when column.Type.IsInteger => $"SUM(CAST({name} AS bigint))",
            _ => $"{figure.Total.ToString().ToUpperInvariant()}({name})",
        };
        return new(file.Path, $"SELECT {total} AS total {FromWhere([])};");
    }

    /// <summary>
    /// Gives one row more than <see cref="MostRows"/> where there are more. A row with nothing to plot is left out.
    /// </summary>
    public SqlScript Select(ChartDefinition chart, IReadOnlyList<Column> selected)
    {
        var names = string.Join(", ", selected.Select(column => Quoted(column.Name)));
        var order = OrderOf(chart, selected);
        var hasValue = string.Join(" OR ", chart.Y.Select(name => $"{Quoted(name)} IS NOT NULL"));
        var fromWhere = FromWhere(chart.Y.Count == 0 ? [] : [$"({hasValue})"]);
        var select = string.Create(CultureInfo.InvariantCulture, $"SELECT TOP ({MostRows + 1}) {names}");
        if (chart.Top is not { } top)
        {
            return new(file.Path, $"{select} {fromWhere} ORDER BY {order};");
        }

        // Each choice in the chart's picker has its own top rows.
        var partition = chart.Pick is null ? "" : $"PARTITION BY {Quoted(chart.Pick)} ";
        var thenByPick = chart.Pick is null ? "" : $", {Quoted(chart.Pick)}";
        return new(
            file.Path,
            $"""
            {select}
            FROM (
                SELECT {names}, ROW_NUMBER() OVER ({partition}ORDER BY {order}) AS [report place]
                {fromWhere}
            ) AS placed
            WHERE [report place] <= {top.ToString(CultureInfo.InvariantCulture)}
            ORDER BY [report place]{thenByPick};
            """
        );
    }

    /// <summary>The list after ORDER BY. In a page's file, a minus before a name means descending.</summary>
    private string OrderOf(ChartDefinition chart, IReadOnlyList<Column> selected)
    {
        string?[] defaultOrder =
            chart.Kind == ChartKind.Ranking ? ["-" + chart.Y[0], chart.X] : [chart.X, chart.Series];
        var order = chart.OrderBy.Count > 0 ? chart.OrderBy : defaultOrder.OfType<string>();
        var keys = order
            .DistinctBy(name => name.TrimStart('-'), StringComparer.OrdinalIgnoreCase)
            .Select(name => name.StartsWith('-') ? $"{Quoted(name[1..])} DESC" : Quoted(name))
            .DefaultIfEmpty(Quoted(selected[0].Name));
        return string.Join(", ", keys);
    }

    private string FromWhere(string[] extraConditions)
    {
        var conditions = new List<string>();
        foreach (var (name, values) in source.Where?.ToList() ?? [])
        {
            conditions.Add($"{Quoted(name)} IN ({Literals(values)})");
        }

        foreach (var (name, values) in source.WhereNot?.ToList() ?? [])
        {
            conditions.Add($"({Quoted(name)} IS NULL OR {Quoted(name)} NOT IN ({Literals(values)}))");
        }

        foreach (var (name, most) in source.UpTo?.ToList() ?? [])
        {
            if (!Find(name).Type.IsNumber)
            {
                throw Mistake($"expected a number in up_to, but {name} is {Find(name).Type}");
            }

            conditions.Add(string.Create(CultureInfo.InvariantCulture, $"{Quoted(name)} <= {most}"));
        }

        conditions.AddRange(extraConditions);
        var from = $"FROM {ObjectName.Parse(source.View).Quoted}";
        return conditions.Count == 0 ? from : $"{from} WHERE {string.Join(" AND ", conditions)}";
    }

    private string Literals(IReadOnlyList<string> values)
    {
        if (values.Count == 0)
        {
            throw Mistake("expected at least one value in each list of where and where_not");
        }

        return string.Join(", ", values.Select(SqlText.Literal));
    }

    private string Quoted(string name) => ObjectName.Quote(Find(name).Name);
}
