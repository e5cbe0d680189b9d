using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Report.Pages;

/// <summary>
/// Fills the pages of db/reports from their views. A chart, figure or page with a mistake is left out and listed in
/// <see cref="Mistakes"/>, and the others are still read.
/// </summary>
/// <param name="stored">Earlier results to reuse. Without them, every query runs.</param>
internal sealed class PageReader(Workspace workspace, ISession session, StoredResults? stored = null)
{
    private readonly ChartReader reader = new(session, stored);

    public List<string> Mistakes { get; } = [];

    /// <summary>For the file. It leaves out a chart with no rows, and a page with no charts.</summary>
    public List<Page> ReadAll() => ReadEach(ReadPage);

    /// <summary>For live pages, whose charts are read as they come into view. Their rows are left empty.</summary>
    public List<Page> ReadOutlines() => ReadEach(ReadOutline);

    // A notice speaks of the page's charts, so it makes no page by itself.
    private static bool IsNotice(ChartDefinition chart) => chart.Kind == ChartKind.Notice;

    private static Chart WithoutRows(Card card) => new(card.Id, card.Chart, [], []);

    private List<Page> ReadEach(Func<PageFile, Page?> read)
    {
        var files = workspace.Definitions.In("reports");
        var pages = new List<Page>();
        foreach (var (done, file) in files.Index())
        {
            workspace.Feedback.Progress(new("report", done, files.Count, "pages"));
            AddOrNoteMistake(pages, () => read(new PageFile(file)));
        }

        return [.. pages.OrderBy(page => page.Definition.Order)];
    }

    private Page? ReadPage(PageFile page)
    {
        var charts = page.Definition.IsLiveOnly ? [] : ReadCards(page.Charts);
        if (charts.TrueForAll(chart => IsNotice(chart.Definition)))
        {
            return null;
        }

        return new Page(
            page.File.Name,
            page.Definition,
            ReadFilters(page, isLive: false),
            ReadCards(page.Figures),
            charts
        );
    }

    private Page? ReadOutline(PageFile page)
    {
        if (!page.Charts.Any(card => !IsNotice(card.Chart) && HasRows(card)))
        {
            return null;
        }

        var filters = ReadFilters(page, isLive: true);
        var lacksRequiredChoice =
            filters.Count(filter => filter.IsRequired) < page.Definition.Filters.Count(filter => filter.IsRequired);
        if (lacksRequiredChoice)
        {
            return null;
        }

        return new Page(
            page.File.Name,
            page.Definition,
            filters,
            [.. page.Figures.Select(WithoutRows)],
            [.. page.Charts.Select(WithoutRows)]
        );
    }

    private bool HasRows(Card card)
    {
        var found = new List<Card>();
        AddOrNoteMistake(found, () => reader.HasRows(card) ? card : null);
        return found.Count > 0;
    }

    private List<Chart> ReadCards(IEnumerable<Card> cards)
    {
        var charts = new List<Chart>();
        foreach (var card in cards)
        {
            AddOrNoteMistake(charts, () => reader.Read(card));
        }

        return charts.FindAll(chart => chart.Rows.Count > 0);
    }

    private List<Filter> ReadFilters(PageFile page, bool isLive)
    {
        var filters = new List<Filter>();
        foreach (var (index, filter) in page.Definition.Filters.Index())
        {
            if (isLive || !filter.IsLiveOnly)
            {
                AddOrNoteMistake(filters, () => reader.Read(page, index));
            }
        }

        return filters.FindAll(filter => filter.Choices.Count > 0);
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
