using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Report.Queries;

namespace Warehouse.Report.Pages;

/// <summary>Reads the rows of a chart, or the choices of a filter, from its view.</summary>
/// <param name="stored">Earlier results to reuse. Without them, every query runs.</param>
internal sealed class ChartReader(ISession session, StoredResults? stored = null)
{
    /// <summary>A chart with more rows than this gives up a way of narrowing them, if that makes them fewer.</summary>
    private const int MostRowsToNarrow = 60_000;

    private readonly Dictionary<ObjectName, IReadOnlyList<Column>?> columnsByView = [];

    /// <param name="selection">With none, the rows keep what the browser needs to narrow them itself.</param>
    public Chart Read(Card card, Selection? selection = null)
    {
        var view = ViewOf(card, selection);
        return Read(card, view, Narrowing.Of(card.Page, card.Chart, view, selection));
    }

    public bool HasRows(Card card)
    {
        var view = ViewOf(card, Selection.Everything);
        var narrowing = Narrowing.Of(card.Page, card.Chart, view, Selection.Everything);
        return RowsOf(view, new ChartQuery(card.Page, card.Chart, view, narrowing).SelectAny()).Count > 0;
    }

    public Filter Read(PageFile page, int index)
    {
        var filter = page.Definition.Filters[index];
        var view = Describe(page.File, $"filters[{index}]", filter.View);
        var name = view.Quoted(filter.Column);
        var order = filter.Highest is { } highest ? $"MAX({view.Quoted(highest)}) DESC, {name}" : name;
        var select =
            $"SELECT {name} FROM {view.Name.Quoted} WHERE {name} IS NOT NULL GROUP BY {name} ORDER BY {order};";
        var choices = RowsOf(view, view.Script(select)).Select(row => row[0]).OfType<object>();
        var column = ShownColumn.Of(view.Find(filter.Column), page.Definition) with { Name = filter.Column };
        return new(column, filter.IsRequired, [.. choices]);
    }

    private Chart Read(Card card, ViewColumns view, Narrowing narrowing)
    {
        var query = new ChartQuery(card.Page, card.Chart, view, narrowing);
        var coarser = card.Chart is { IsSummed: true } or { Top: not null } ? narrowing.Coarser() : null;
        var mostRows = coarser is null ? ChartQuery.MostRows : MostRowsToNarrow;
        var rows = RowsOf(view, query.Select(mostRows));
        if (coarser is not null && rows.Count > mostRows)
        {
            return Read(card, view, coarser);
        }

        var definition = card.Chart with { View = view.Name.ToString(), OrderBy = query.Order() };
        return new(card.Id, definition, [.. query.Fields.All.Select(field => field.Column)], rows)
        {
            Follows = [.. narrowing.Filters.Select(filter => filter.Column)],
            Step = narrowing.Period is null ? null : narrowing.Step,
            MonthColumn = query.Fields.MonthColumn,
            HeldColumn = query.Fields.HeldColumn,
            Coarser = coarser is null ? null : () => Read(card, view, coarser),
        };
    }

    private ViewColumns ViewOf(Card card, Selection? selection)
    {
        var view = Describe(card.File, card.Key, card.Chart.View);
        if (card.Chart.FinerView is not { } finerName)
        {
            return view;
        }

        var finer = Describe(card.File, card.Key, finerName, "finer_view");
        var chosen = selection?.Values.Keys ?? [];
        return chosen.Any(name => view.FindOrNull(name) is null && finer.FindOrNull(name) is not null) ? finer : view;
    }

    private ViewColumns Describe(DefinitionFile file, string key, string view, string viewKey = "view")
    {
        var name = ObjectName.Parse(view);
        if (!columnsByView.TryGetValue(name, out var columns))
        {
            columns = session.Describe(name);
            columnsByView[name] = columns;
        }

        if (columns is null)
        {
            throw file.Mistake(
                $"{key}.{viewKey}",
                $"there is no view {view}. Correct the name, or run `warehouse migrate` to deploy it"
            );
        }

        return new ViewColumns(file, key, view, columns);
    }

    private List<object?[]> RowsOf(ViewColumns view, SqlScript select) =>
        stored?.RowsOf(view.Name, select) ?? ChartRows.Read(session, select);
}
