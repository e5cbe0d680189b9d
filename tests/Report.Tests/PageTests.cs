using System.Globalization;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Tests;

public sealed class EmbeddedPageTests() : PageTests(EngineKind.Embedded);

public sealed class ServerPageTests() : PageTests(EngineKind.Server);

public abstract class PageTests(EngineKind kind) : IDisposable
{
    private const string Good = """{ "title": "Good", "kind": "table", "view": "dbo.sales" }""";

    private const string MeanPrice = """
        { "title": "Price", "kind": "table", "view": "dbo.sales", "details": ["price"], "is_summed": true }
        """;

    private const string Narrowed = """
        "period": ["sold_on"], "filters": [{ "column": "shop", "view": "dbo.sales", "highest": "units" }],
        """;

    private readonly TestWarehouse warehouse = WithSales(kind);

    [Fact]
    public void Chart_TopOfEachPick_HasItsRowsInOrder()
    {
        var chart = Assert.Single(
            Assert
                .Single(
                    Read(
                        """
                        { "title": "Best", "kind": "ranking", "view": "dbo.sales", "x": "sold_on", "y": ["units"],
                          "pick": "shop", "top": 1, "where_not": { "shop": ["it's closed"] },
                          "answer": { "highest": "units", "text": "{shop} sold {units} in {sold_on}, at {price}." } }
                        """
                    ).Pages
                )
                .Charts
        );

        // Each month has its own top rows too, because the reader may narrow the chart to it.
        Assert.Equal(["a|2024-02-01|12000|1.5", "b|2024-01-01|7|", "a|2024-01-01|3|2"], Lines(chart));
        Assert.Equal(["12012"], Lines(Assert.Single(Assert.Single(Read(Good).Pages).Figures)));
    }

    [Fact]
    public void SummedChart_ForTheFile_KeepsEachMonthAndTheWeightsOfItsMeans()
    {
        var page = Assert.Single(Read(MeanPrice, Narrowed).Pages);

        var chart = Assert.Single(page.Charts);
        Assert.Equal(["price", "weight of price", "report month", "shop"], chart.Columns.Select(column => column.Name));
        Assert.Equal(
            ["1.5|12000|2024-02-01|a", "1|2|2024-01-01|it's closed", "2|3|2024-01-01|a", "||2024-01-01|b"],
            Lines(chart).Order(StringComparer.Ordinal)
        );
        Assert.Equal(["a", "b", "it's closed"], Assert.Single(page.Filters).Choices);
    }

    [Theory]
    [InlineData(null, null, null, "1.5|12005")]
    [InlineData(null, "2024-01-31", null, "1.6|5")]
    [InlineData("2024-01-20", "2024-01-20", null, "1.6|5")]
    [InlineData("2024-02-01", null, null, "1.5|12000")]
    [InlineData(null, null, "it's closed", "1|2")]
    public void SummedChart_ForASelection_IsNarrowedAndWeighedByTheDatabase(
        string? from,
        string? to,
        string? shop,
        string expected
    )
    {
        var card = new PageFile(DefinitionsOf(MeanPrice, Narrowed).In("reports").Single()).Charts.Single();
        var values = shop is null ? [] : new Dictionary<string, string> { ["shop"] = shop };

        var chart = new ChartReader(warehouse.Session).Read(card, new(Day(from), Day(to), values));

        Assert.Equal([expected], Lines(chart));

        static DateOnly? Day(string text) => text is null ? null : DateOnly.Parse(text, CultureInfo.InvariantCulture);
    }

    [Fact]
    public void SummedChart_MadeCoarser_GivesUpItsPeriodAndThenItsFilterButNoRows()
    {
        var chart = Assert.Single(Assert.Single(Read(MeanPrice, Narrowed).Pages).Charts);

        var byShop = chart.Coarser();
        var whole = byShop.Coarser();

        Assert.Equal((null, "shop", 3), (byShop.Step, byShop.Follows.Single(), byShop.Rows.Count));
        Assert.Equal(["1.5|12005"], Lines(whole));
        Assert.Empty(whole.Follows);
        Assert.Null(whole.Coarser);
    }

    [Fact]
    public void Page_NoChartHasAValue_IsLeftOut()
    {
        var (pages, mistakes) = Read(
            """
            { "title": "None", "kind": "bars", "view": "dbo.sales", "x": "shop", "y": ["price"],
              "where": { "shop": ["b"] } }
            """
        );

        Assert.Empty(pages);
        Assert.Empty(mistakes);
    }

    [Fact]
    public void Chart_WithAMistake_IsNamedAndCostsNoOtherChart()
    {
        var (pages, mistakes) = Read(
            $$"""
            { "title": "", "kind": "table", "view": "dbo.sale" },
            { "title": "", "kind": "bars", "view": "dbo.sales", "x": "shop", "y": ["unit"] },
            { "title": "", "kind": "bars", "view": "dbo.sales", "x": "units", "y": ["shop"] },
            { "title": "", "kind": "band", "view": "dbo.sales", "x": "shop", "y": ["units"] },
            { "title": "", "kind": "table", "view": "dbo.sales", "answer": { "text": "{cost}" } },
            {{Good}}
            """
        );

        Assert.Equal("Good", Assert.Single(Assert.Single(pages).Charts).Definition.Title);
        Assert.Collection(
            mistakes,
            mistake =>
                Assert.StartsWith(
                    "reports/sales.json, at charts[0].view: there is no view dbo.sale.",
                    mistake,
                    StringComparison.Ordinal
                ),
            mistake => Assert.EndsWith("Did you mean units?", mistake, StringComparison.Ordinal),
            mistake => Assert.Contains("expected a number to plot, but shop is", mistake, StringComparison.Ordinal),
            mistake => Assert.Contains("expected three columns in y", mistake, StringComparison.Ordinal),
            mistake => Assert.Contains("has no column 'cost'", mistake, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Forecast_UpToANumber_KeepsThoseRowsAndRefusesColumnsOfTheWrongType()
    {
        const string forecast = """
            "title": "", "kind": "forecast", "view": "dbo.sales", "y": ["units", "price", "price", "price"]
            """;

        var (pages, mistakes) = Read(
            $$"""
            { {{forecast}}, "x": "sold_on", "marks": "shop", "up_to": { "units": 3 }, "order_by": ["units"] },
            { {{forecast}}, "x": "shop" },
            { {{forecast}}, "x": "sold_on", "as_of": "units" },
            { {{forecast}}, "x": "sold_on", "up_to": { "shop": 3 } },
            { "title": "", "kind": "forecast", "view": "dbo.sales", "x": "sold_on", "y": ["units"] }
            """
        );

        Assert.Equal(
            ["2024-01-01|2|1|it's closed", "2024-01-01|3|2|a"],
            Assert.Single(Assert.Single(pages).Charts).Rows.Select(row => string.Join('|', row))
        );
        Assert.Collection(
            mistakes,
            mistake => Assert.Contains("expected a date or time, but shop is", mistake, StringComparison.Ordinal),
            mistake => Assert.Contains("expected a date or time, but units is", mistake, StringComparison.Ordinal),
            mistake => Assert.Contains("expected a number in up_to, but shop is", mistake, StringComparison.Ordinal),
            mistake => Assert.Contains("expected four columns in y", mistake, StringComparison.Ordinal)
        );
    }

    public void Dispose()
    {
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    private static TestWarehouse WithSales(EngineKind kind)
    {
        var warehouse = TestWarehouse.Empty(kind);
        warehouse.Session.Execute(
            """
            CREATE TABLE dbo.sales (
                shop nvarchar(20) NULL, sold_on date NULL, units int NULL, price decimal(9, 2) NULL
            );
            INSERT INTO dbo.sales VALUES
                (N'a', '2024-01-01', 3, 2),
                (N'a', '2024-02-01', 12000, 1.5),
                (N'b', '2024-01-01', 7, NULL),
                (N'it''s closed', '2024-01-01', 2, 1);
            """
        );
        return warehouse;
    }

    private static IEnumerable<string> Lines(Chart chart) => chart.Rows.Select(row => string.Join('|', row));

    private static Definitions DefinitionsOf(string charts, string otherKeys) =>
        Definitions
            .BuiltIn.Where(_ => false)
            .With(
                "reports/sales.json",
                $$"""
                {
                  "title": "Sales",
                  {{otherKeys}}
                  "columns": {
                    "shop": { "labels": { "a": "Avenue A" } },
                    "sold_on": { "format": "month" },
                    "price": { "format": "dollars", "total": "mean", "weight": "units" }
                  },
                  "figures": [{ "title": "Units", "view": "dbo.sales", "column": "units" }],
                  "charts": [{{charts}}]
                }
                """
            );

    private (List<Page> Pages, List<string> Mistakes) Read(string charts, string otherKeys = "")
    {
        var definitions = DefinitionsOf(charts, otherKeys);
        var reader = new PageReader(warehouse.Workspace with { Definitions = definitions }, warehouse.Session);
        return (reader.ReadAll(), reader.Mistakes);
    }
}
