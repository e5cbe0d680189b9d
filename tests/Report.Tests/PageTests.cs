using Warehouse.Database.DefinitionFiles;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Tests;

public sealed class EmbeddedPageTests() : PageTests(EngineKind.Embedded);

public sealed class ServerPageTests() : PageTests(EngineKind.Server);

public abstract class PageTests(EngineKind kind) : IDisposable
{
    private const string Good = """{ "title": "Good", "kind": "table", "view": "dbo.sales" }""";

    private readonly TestWarehouse warehouse = WithSales(kind);

    [Fact]
    public void Chart_TopOfEachPick_HasItsRowsInOrderAndItsSentence()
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

        Assert.Equal(["a|2024-02-01|12000|1.5", "b|2024-01-01|7|"], chart.Rows.Select(row => string.Join('|', row)));
        Assert.Equal("Avenue A sold 12,000 in February 2024, at $1.50.", chart.Answer);
        Assert.Equal("12,012", Assert.Single(Assert.Single(Read(Good).Pages).Figures).Value);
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

    private (List<Page> Pages, List<string> Mistakes) Read(string charts)
    {
        var definitions = Definitions
            .BuiltIn.Where(_ => false)
            .With(
                "reports/sales.json",
                $$"""
                {
                  "title": "Sales",
                  "columns": {
                    "shop": { "labels": { "a": "Avenue A" } },
                    "sold_on": { "format": "month" },
                    "price": { "format": "dollars" }
                  },
                  "figures": [{ "title": "Units", "view": "dbo.sales", "column": "units" }],
                  "charts": [{{charts}}]
                }
                """
            );
        var reader = new PageReader(warehouse.Workspace with { Definitions = definitions }, warehouse.Session);
        return (reader.ReadAll(), reader.Mistakes);
    }
}
