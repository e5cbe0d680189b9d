using Warehouse.Database;
using Warehouse.Report.Dictionary;
using Warehouse.Report.Maps;
using Warehouse.Report.Pages;
using Warehouse.Report.Queries;
using Warehouse.Report.Writing;

namespace Warehouse.Report;

/// <summary>
/// The report in parts, for `serve`: a page with no rows in it, and the JSON that its scripts ask for. It keeps
/// nothing between calls, and reads only through the session that it is given.
/// </summary>
internal sealed class LiveReport(Workspace workspace, ISession session)
{
    private const string PlotlyPath = "assets/plotly.js";
    private const string OwnScriptPath = "assets/report.js";

    /// <summary>The scripts that the page loads, by their paths.</summary>
    public static Dictionary<string, string> Scripts() =>
        new() { [PlotlyPath] = Assets.Plotly(), [OwnScriptPath] = Assets.Script("live.js") };

    /// <summary>
    /// The pages that have data, with the choices of their filters. They change only when the data does.
    /// </summary>
    public List<Page> Outlines()
    {
        var reader = new PageReader(workspace, session);
        var pages = reader.ReadOutlines();
        foreach (var mistake in reader.Mistakes)
        {
            workspace.Feedback.Warn(mistake);
        }

        return pages;
    }

    public string Html(IReadOnlyList<Page> outlines) =>
        new Document(Warning.ReadAll(session), Status.Read(session), outlines).AsLivePage([PlotlyPath, OwnScriptPath]);

    /// <summary>For api/report/rows/PAGE/CHART. Null if there is no such chart or figure.</summary>
    public string? RowsJson(string pageName, string chartId, Selection selection)
    {
        var file = workspace.Definitions.In("reports").FirstOrDefault(file => file.Name == pageName);
        var page = file is null ? null : new PageFile(file);
        if (page?.Charts.Concat(page.Figures).FirstOrDefault(card => card.Id == chartId) is not { } card)
        {
            return null;
        }

        return PageJson.Rows(new ChartReader(session).Read(card, selection), ChartQuery.MostRows);
    }

    /// <summary>For api/report/dictionary.</summary>
    public string DictionaryJson() => PageJson.Dictionary(DataDictionary.Read(workspace.Definitions, session));

    /// <summary>For api/report/geography.</summary>
    public string GeographyJson() => PageJson.Of(GeographyReader.Read(session));
}
