using System.Text.Json;
using System.Text.Json.Serialization;
using Warehouse.Report.Dictionary;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Writing;

/// <summary>Writes what the browser draws as JSON. The file holds it, and `serve` sends it.</summary>
internal static class PageJson
{
    // The default encoder escapes <, > and &, so no value can close the script element around it.
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static string Of<T>(T value) => JsonSerializer.Serialize(value, Options);

    /// <summary>The pages with their filters and the titles of their charts, but no rows.</summary>
    public static string Outline(IEnumerable<Page> pages, Status? status) =>
        Of(new { Pages = pages.Select(OutlineOf), Status = status });

    /// <summary>A chart's first rows, by column, which compresses far better than by row.</summary>
    public static string Rows(Chart chart, int rows) =>
        Of(
            new
            {
                chart.Definition,
                chart.Columns,
                chart.Follows,
                chart.Step,
                chart.MonthColumn,
                chart.HeldColumn,
                IsCut = rows < chart.Rows.Count,
                Values = chart.Columns.Select((_, column) => chart.Rows.Take(rows).Select(row => row[column])),
            }
        );

    public static string Dictionary(IEnumerable<Entry> entries) =>
        Of(
            entries.Select(entry => new
            {
                Name = entry.Name.ToString(),
                entry.Name.Schema,
                entry.Kind,
                entry.Meaning,
                entry.Columns,
                From = entry.From.Select(name => name.ToString()),
                Sources = entry.Sources.Select(name => name.ToString()),
            })
        );

    private static object OutlineOf(Page page) =>
        new
        {
            page.Name,
            page.Definition.Title,
            page.Definition.Description,
            page.Filters,
            HasPeriod = page.Definition.Period.Count > 0,
            Months = page.Charts.SelectMany(chart => chart.Months()).Distinct().Order(StringComparer.Ordinal),
            Figures = page.Figures.Select(figure => new { figure.Id, figure.Definition.Title }),
            Charts = page.Charts.Select(chart => new
            {
                chart.Id,
                chart.Definition.Title,
                chart.Definition.Kind,
                chart.Definition.View,
                chart.Definition.IsWide,
            }),
        };
}
