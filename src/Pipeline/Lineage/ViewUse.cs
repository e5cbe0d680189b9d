using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Report.Pages;
using Warehouse.Trainer.Models;
using Warehouse.Transformer.Checks;

namespace Warehouse.Pipeline.Lineage;

/// <summary>A check's, model's or report page's use of one table or view.</summary>
/// <param name="Columns">The columns that a model or page names. Those of a check are not traced.</param>
internal sealed record ViewUse(LineageItem User, ObjectName View, IEnumerable<string?> Columns)
{
    public static IEnumerable<ViewUse> AllIn(Definitions definitions) =>
        [
            .. definitions.In("checks").SelectMany(file => OfCheck(Check.Parse(file), definitions)),
            .. definitions.In("models").SelectMany(OfModel),
            .. definitions.In("reports").SelectMany(OfPage),
        ];

    private static IEnumerable<ViewUse> OfCheck(Check check, Definitions definitions) =>
        check
            .Queries(definitions)
            .SelectMany(query => ScriptOutline.Of(query).Reads)
            .Select(view => new ViewUse(new(check.Name, "check"), view, []));

    private static IEnumerable<ViewUse> OfModel(DefinitionFile file)
    {
        var model = file.Read<ModelDefinition>();
        var user = new LineageItem(file.Name, "model");
        var features = model.AllFeatures().Select(feature => feature.Name);
        string?[] roles = [model.Target, model.Time, model.Entity, model.ToScore];
        yield return new(user, model.ViewName, [.. roles, .. features, .. model.OtherColumns(), .. model.Where.Keys]);
        if (model.Days is { } days)
        {
            yield return new(user, ObjectName.Parse(days), []);
        }
    }

    private static IEnumerable<ViewUse> OfPage(DefinitionFile file)
    {
        var page = file.Read<PageDefinition>();
        return
        [
            .. page.Figures.SelectMany(figure => Uses(figure, [figure.Column])),
            .. page.Charts.SelectMany(chart => Uses(chart, ColumnsOf(chart))),
            .. page.Filters.Select(filter => Use(filter.View, [filter.Column, filter.Highest])),
        ];

        IEnumerable<ViewUse> Uses(RowSource source, string?[] shown)
        {
            string?[] views = [source.View, source.FinerView];
            string?[] named = [.. shown, .. source.Where?.Keys ?? [], .. source.WhereNot?.Keys ?? []];
            return views.OfType<string>().Select(view => Use(view, named));
        }

        ViewUse Use(string view, string?[] columns) =>
            new(new(file.Name, "report page"), ObjectName.Parse(view), columns);
    }

    private static string?[] ColumnsOf(ChartDefinition chart) =>
        [
            chart.X,
            chart.Series,
            chart.Pick,
            chart.Colour,
            chart.Size,
            chart.Held,
            .. chart.Ends,
            .. chart.Y,
            .. chart.Details,
            .. chart.OrderBy,
        ];
}
