using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Report.Pages;

/// <summary>
/// Fills the pages of db/reports from their views. A chart, figure or page with a mistake is left out and listed in
/// <see cref="Mistakes"/>, and the others are still read.
/// </summary>
/// <param name="stored">Earlier results to reuse. Without them, every query runs.</param>
internal sealed class PageReader(Workspace workspace, ISession session, StoredResults? stored = null)
{
    private readonly Dictionary<ObjectName, IReadOnlyList<Column>?> columnsByView = [];

    public List<string> Mistakes { get; } = [];

    /// <summary>Leaves out a chart with no rows, and a page with no charts.</summary>
    public List<Page> ReadAll()
    {
        var files = workspace.Definitions.In("reports");
        var pages = new List<Page>();
        foreach (var (done, file) in files.Index())
        {
            workspace.Feedback.Progress(new("report", done, files.Count, "pages"));
            AddOrNoteMistake(pages, () => ReadPage(file));
        }

        return [.. pages.OrderBy(page => page.Definition.Order)];
    }

    private Page? ReadPage(DefinitionFile file)
    {
        var page = file.Read<PageDefinition>();
        var charts = new List<Chart>();
        foreach (var (index, chart) in page.Charts.Index())
        {
            AddOrNoteMistake(charts, () => ReadChart(page, chart, QueryOf(file, $"charts[{index}]", chart)));
        }

        if (charts.Count == 0)
        {
            return null;
        }

        var figures = new List<Figure>();
        foreach (var (index, figure) in page.Figures.Index())
        {
            AddOrNoteMistake(figures, () => ReadFigure(page, figure, QueryOf(file, $"figures[{index}]", figure)));
        }

        return new Page(file.Name, page, figures, charts);
    }

    private Chart? ReadChart(PageDefinition page, ChartDefinition chart, ViewQuery view)
    {
        var selected = ChartShape.ColumnsOf(chart, view);
        var columns = selected.ConvertAll(column => ShownColumn.Of(column, page));
        var rows = RowsOf(chart, view.Select(chart, selected));
        if (rows.Count == 0)
        {
            return null;
        }

        var answer = chart.Answer is null ? null : FillAnswer(chart.Answer, columns, rows);
        return new Chart(chart, columns, rows, answer);
    }

    private Figure? ReadFigure(PageDefinition page, FigureDefinition figure, ViewQuery view)
    {
        var column =
            figure.Total == Total.Count ? new("count", SqlType.BigInt, IsNullable: true) : view.Find(figure.Column);
        var rows = RowsOf(figure, view.Select(figure));
        return rows is [[{ } total]] ? new Figure(figure.Title, ShownColumn.Of(column, page).Words(total)) : null;
    }

    /// <summary>Replaces each {column} in the sentence with its value in the highest, lowest or first row.</summary>
    private static string FillAnswer(AnswerDefinition answer, List<ShownColumn> columns, List<object?[]> rows)
    {
        var chosenRow = answer switch
        {
            { Highest: { } name } => rows.MaxBy(row => row[IndexOf(name)])!,
            { Lowest: { } name } => rows.MinBy(row => row[IndexOf(name)])!,
            _ => rows[0],
        };
        return ChartShape
            .Placeholder()
            .Replace(answer.Text, placeholder =>
            {
                var index = IndexOf(placeholder.Groups["column"].Value);
                return columns[index].Words(chosenRow[index]);
            });

        int IndexOf(string name) =>
            columns.FindIndex(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private List<object?[]> RowsOf(RowSource source, SqlScript select) =>
        stored?.RowsOf(ObjectName.Parse(source.View), select) ?? ChartRows.Read(session, select);

    private ViewQuery QueryOf(DefinitionFile file, string key, RowSource source)
    {
        var name = ObjectName.Parse(source.View);
        if (!columnsByView.TryGetValue(name, out var columns))
        {
            columns = session.Describe(name);
            columnsByView[name] = columns;
        }

        if (columns is null)
        {
            throw file.Mistake(
                $"{key}.view",
                $"there is no view {source.View}. Correct the name, or run `warehouse migrate` to deploy it"
            );
        }

        return new ViewQuery(file, key, source, columns);
    }

    private void AddOrNoteMistake<T>(List<T> items, Func<T?> read)
        where T : class
    {
        try
        {
            var item = read();
            if (item is not null)
            {
                items.Add(item);
            }
        }
        catch (Exception error)
            when (error is WarehouseException or DialectException && !TransientFaults.IsTransient(error))
        {
            Mistakes.Add(error.Message);
        }
    }
}
