using System.Text.RegularExpressions;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Report.Pages;

/// <summary>A chart or figure of a page's file, with the names by which addresses and messages know it.</summary>
/// <param name="Key">Where in the file it is.</param>
/// <param name="Page">The page's definition, in which a figure's column has the figure's total.</param>
internal sealed record Card(string Id, string Key, DefinitionFile File, PageDefinition Page, ChartDefinition Chart);

/// <summary>A file of db/reports, as the cards that it declares.</summary>
internal sealed partial class PageFile
{
    private readonly HashSet<string> ids = [];

    public PageFile(DefinitionFile file)
    {
        File = file;
        Definition = file.Read<PageDefinition>();
        Charts = [.. Definition.Charts.Select(CardOf)];
        Figures = [.. Definition.Figures.Select(CardOf)];
    }

    public DefinitionFile File { get; }

    public PageDefinition Definition { get; }

    public IReadOnlyList<Card> Charts { get; }

    public IReadOnlyList<Card> Figures { get; }

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex BetweenWords();

    private Card CardOf(ChartDefinition chart, int index) =>
        new(NewId(chart.Title), $"charts[{index}]", File, Definition, chart);

    private Card CardOf(FigureDefinition figure, int index)
    {
        var column = Definition.ColumnNamed(figure.Column) with { Total = figure.Total };
        var isCount = figure.Total is Total.Count or Total.Distinct;
        var columns = new Dictionary<string, ColumnDefinition>(StringComparer.OrdinalIgnoreCase)
        {
            [figure.Column] = isCount ? new() { Total = figure.Total, Format = ValueFormat.Whole } : column,
        };
        foreach (var (name, other) in Definition.Columns)
        {
            columns.TryAdd(name, other);
        }

        var chart = new ChartDefinition
        {
            Title = figure.Title,
            Kind = ChartKind.Table,
            View = figure.View,
            FinerView = figure.FinerView,
            Where = figure.Where,
            WhereNot = figure.WhereNot,
            UpTo = figure.UpTo,
            Known = figure.Known,
            Details = [figure.Column],
            IsSummed = true,
        };
        return new(
            NewId($"figure {figure.Title}"),
            $"figures[{index}]",
            File,
            Definition with
            {
                Columns = columns,
            },
            chart
        );
    }

    /// <summary>The title's words, and a number where two titles are alike.</summary>
    private string NewId(string title)
    {
        var words = BetweenWords().Replace(title.ToLowerInvariant(), "-").Trim('-');
        var first = words.Length == 0 ? "chart" : words;
        var id = first;
        for (var number = 2; !ids.Add(id); number++)
        {
            id = $"{first}-{number}";
        }

        return id;
    }
}
