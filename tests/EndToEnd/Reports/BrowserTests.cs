using System.Globalization;

namespace Warehouse.EndToEnd.Reports;

[Collection(nameof(Demo))]
public sealed class BrowserTests(Demo demo)
{
    private const string Hostile = "</script><img src=x onerror=alert(1)><b>&amp;";
    private const string Formula = "=HYPERLINK(\"x\")";

    private const string Card =
        "title => [...document.querySelectorAll('#page-bikes .card, #page-docks .card')].find(card => card.querySelector('h3').textContent === title)";

    [Fact]
    public async Task Report_InChromium_DrawsEveryChartPicksAStationAndKeepsItsNameAsText()
    {
        Chromium.Find();
        using var copy = WithRenamedStations();
        var (file, expected) = (
            Path.Combine(copy.Folder, "report.html"),
            copy.Rows(
                "SELECT predicted FROM answers.forecasts WHERE model = 'bike-week-ahead' AND entity = @Hostile ORDER BY predicted_for",
                new { Hostile }
            )
        );
        var summary = copy.Run("report", "--out", file).Succeeds().Output;
        await using var chromium = await Chromium.Open(file);

        Assert.InRange(new FileInfo(file).Length, 1, 10_000_000);
        Assert.Equal(
            "This report is of generated data. Every value in it is made up.",
            await chromium.Evaluate<string>("() => document.body.firstElementChild.textContent")
        );
        Assert.Equal(
            [
                "Overview",
                "Bikes",
                "Docks",
                "Taxis",
                "For-hire",
                "Trip durations",
                "Subway",
                "Rentals",
                "Cards",
                "Models",
                "Data dictionary",
            ],
            await chromium.Evaluate<string[]>(
                "() => [...document.querySelectorAll('nav a')].map(link => link.textContent)"
            )
        );
        var drawn = await chromium.Evaluate<int>(
            """
            () => [...document.querySelectorAll('.card')].filter(card => card.matches('.table')
                ? card.querySelector('tbody tr')
                : card.querySelector('.g-xtitle text') && card.querySelector('.point, .js-line, .box, .hm image')).length
            """
        );
        Assert.Contains($" {drawn} charts ", summary, StringComparison.Ordinal);
        Assert.Empty(
            await chromium.Evaluate<string[]>(
                "() => [...document.querySelectorAll('a')].map(link => link.hash.slice(1)).filter(id => !document.getElementById(id))"
            )
        );

        await using var forecast = (PuppeteerSharp.IElementHandle)
            await chromium.Page.EvaluateFunctionHandleAsync(Card, "The week ahead");
        const string Plotted = "card => card.querySelector('.plot').data.at(-1).y";
        await using var stations = await forecast.QuerySelectorAsync("select");
        await stations.SelectAsync(Formula);
        var before = await forecast.EvaluateFunctionAsync<double[]>(Plotted);
        await stations.SelectAsync(Hostile);
        var picked = await forecast.EvaluateFunctionAsync<double[]>(Plotted);
        Assert.Equal(expected.Select(value => double.Parse(value, CultureInfo.InvariantCulture)), picked);
        Assert.Equal(168, picked.Length);
        Assert.NotEqual(before, picked);

        await using var ranking = await chromium.Page.EvaluateFunctionHandleAsync(Card, "The ten busiest stations");
        Assert.Contains(
            Hostile[..30],
            await ranking.EvaluateFunctionAsync<string>("card => card.querySelector('.yaxislayer-above').textContent"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            Hostile,
            await ranking.EvaluateFunctionAsync<string>(
                "card => (card.querySelector('.show').click(), card.querySelector('table').textContent)"
            ),
            StringComparison.Ordinal
        );
        var csv = await ranking.EvaluateFunctionAsync<string>(
            """
            card => new Promise(resolve => {
                URL.createObjectURL = blob => (resolve(blob.text()), '#');
                HTMLAnchorElement.prototype.click = () => {};
                card.querySelector('.download').click();
            })
            """
        );
        Assert.StartsWith(
            "\"station_name\",\"departures\",\"arrivals\"\r\n\"'=HYPERLINK(\"\"x\"\")\",",
            csv,
            StringComparison.Ordinal
        );
        Assert.Equal(0, await chromium.Evaluate<int>("() => document.images.length"));

        await AssertDockMaps(chromium, copy);

        await chromium.Page.SetViewportAsync(new() { Width = 375, Height = 700 });
        Assert.Equal(375, await chromium.Evaluate<int>("() => document.documentElement.scrollWidth"));
        Assert.Empty(chromium.Faults);
    }

    /// <summary>One map has a colour for each state, and one shades a chance on its whole scale.</summary>
    private static async Task AssertDockMaps(Chromium chromium, TestWarehouse warehouse)
    {
        await using var now = await chromium.Page.EvaluateFunctionHandleAsync(Card, "The stations now");
        var emptyOnMap = await now.EvaluateFunctionAsync<int>(
            "card => card.querySelector('.plot').data.find(trace => trace.name === 'Empty').x.length"
        );
        Assert.Equal(
            warehouse.Rows("SELECT station_name FROM answers.bike_stations_out_now WHERE kind = 'empty'").Length,
            emptyOnMap
        );

        await using var risk = await chromium.Page.EvaluateFunctionHandleAsync(Card, "Where there may be no bike");
        var scale = await risk.EvaluateFunctionAsync<string>(
            "card => card.querySelector('.plot').data.map(trace => `${trace.marker.cmin} to ${trace.marker.cmax}`).join()"
        );
        Assert.Equal("0 to 1", scale);

        // One of the ten stations does not report its docks, so it has no chance to draw.
        await using var full = await chromium.Page.EvaluateFunctionHandleAsync(Card, "Where there may be no dock");
        Assert.Equal(9, await full.EvaluateFunctionAsync<int>("card => card.querySelectorAll('.point').length"));
        Assert.StartsWith(
            "Newest snapshot30 June 2021, 15:30",
            await chromium.Evaluate<string>("() => document.querySelector('#page-docks .figures').textContent"),
            StringComparison.Ordinal
        );
    }

    /// <summary>The two busiest stations, in a copy of the demo's warehouse.</summary>
    private TestWarehouse WithRenamedStations()
    {
        var copy = TestWarehouse.Empty(EngineKind.Embedded);
        demo.Warehouse.Close();
        File.Copy(demo.Warehouse.Target, copy.Target);
        foreach (
            var (old, name) in copy.Rows("SELECT TOP (2) station_label FROM core.bike_station ORDER BY departures DESC")
                .Zip([Formula, Hostile])
        )
        {
            copy.Session.Execute(
                """
                UPDATE core.bike_station SET station_name = @name, station_label = @name WHERE station_label = @old;
                UPDATE ml.prediction SET entity = @name WHERE entity = @old;
                UPDATE ml.forecast SET entity = @name WHERE entity = @old;
                UPDATE ml.forecast_day SET entity = @name WHERE entity = @old;
                UPDATE ml.recent_actual SET entity = @name WHERE entity = @old;
                """,
                new { old, name }
            );
        }

        return copy;
    }
}
