using System.Globalization;
using PuppeteerSharp;
using static Warehouse.EndToEnd.Reports.TroubledReport;

namespace Warehouse.EndToEnd.Reports;

/// <summary>The report as a reader uses it, in Chromium. Every test also fails on an error or a request.</summary>
[Collection(nameof(Demo))]
public sealed class BrowserTests(TroubledReport report) : IClassFixture<TroubledReport>, IAsyncLifetime
{
    private const string Answer = "card => card.querySelector('.answer').textContent";
    private const string Note = "card => card.querySelector(':scope > .note').textContent";

    private readonly TestWarehouse warehouse = report.Warehouse;
    private Chromium chromium;

    public async ValueTask InitializeAsync() => chromium = await Chromium.Open(report.FilePath);

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task Pages_OnAPhone_DrawEveryChartWithinTheScreen()
    {
        await chromium.Page.SetViewportAsync(new() { Width = 375, Height = 20_000 });
        var links = await chromium.Evaluate<string[]>(
            "() => [...document.querySelectorAll('nav a')].filter(link => link.getBoundingClientRect().right <= 375).map(link => link.hash)"
        );

        Assert.InRange(new FileInfo(report.FilePath).Length, 1, 10_000_000);
        Assert.Contains($" on {links.Length - 1} pages ", report.Summary, StringComparison.Ordinal);
        foreach (var link in links.SkipLast(1))
        {
            await chromium.Go(link);
            await chromium.Page.WaitForFunctionAsync(
                "() => !document.querySelector('.page:not([hidden]) [aria-busy=true]:not([hidden])')"
            );

            Assert.Empty(
                await chromium.Evaluate<string[]>(
                    """
                    () => [...document.querySelectorAll('.page:not([hidden]) .card:not([hidden])')]
                        .filter(card => !card.querySelector('tbody tr, .point, .js-line, .box, .hm image, .bar, .marker, .zone, .flow'))
                        .map(card => card.id)
                    """
                )
            );
            Assert.Equal(375, await chromium.Evaluate<int>("() => document.documentElement.scrollWidth"));
        }
    }

    [Fact]
    public async Task Taxis_OneColourAndMonth_AreOneSelectionThatAReloadKeeps()
    {
        const string Zones = "taxis/where-do-trips-begin";
        var month = warehouse.Rows("SELECT MAX(pickup_at) FROM core.taxi_kept_trip").Single()[..7];
        var trips = $"FROM core.taxi_kept_trip WHERE colour = 'green' AND pickup_at >= '{month}-01'";
        var busiest = warehouse
            .Rows(
                $"SELECT TOP (1) (SELECT zone_name FROM core.taxi_zone WHERE zone_id = pickup_zone_id) AS name, COUNT(*) {trips} GROUP BY pickup_zone_id ORDER BY 2 DESC, 1"
            )
            .Single()
            .Split('|');

        await chromium.Go("page-taxis");
        await chromium.Choose("colour", "green");
        await chromium.Choose("from", month);
        await chromium.Page.ReloadAsync();
        await chromium.Page.WaitForSelectorAsync("body[data-drawn=true]");

        Assert.Contains(
            $"Trips kept|{Grouped(warehouse.Rows($"SELECT COUNT(*) {trips}").Single())}",
            await chromium.Figures()
        );
        Assert.Equal(
            $"{busiest[0]} leads, with {Grouped(busiest[1])} pick-ups.",
            await chromium.Card<string>(Zones, Answer)
        );
        Assert.Equal(busiest[0], await chromium.Card<string>(Zones, "card => card.querySelector('.name').textContent"));
        var download = await chromium.Download(Zones);
        Assert.Equal($"taxis_where-do-trips-begin_green_from-{month}.csv", download[0]);
        Assert.StartsWith($"\"{busiest[0]}\",{busiest[1]},", download[1].Split("\r\n")[1], StringComparison.Ordinal);
        Assert.StartsWith(
            "There is too little data for a chart",
            await chromium.Card<string>("taxis/what-does-a-ride-cost", Answer),
            StringComparison.Ordinal
        );
        Assert.Equal(
            "Not narrowed by period.",
            await chromium.Card<string>("taxis/the-median-trip", "card => card.querySelector('.scope').textContent")
        );
    }

    [Fact]
    public async Task Means_CombinedOverMonthsAndColours_AreThoseOfAllTrips()
    {
        await chromium.Go("page-taxis");

        var drawn = await chromium.Card<double[]>(
            "taxis/which-trips-pay-a-driver-best",
            "card => card.querySelector('.plot').data[0].y"
        );
        var expected = warehouse.Rows(
            "SELECT driver_dollars_per_hour FROM answers.taxi_duration_bands ORDER BY from_minutes"
        );
        Assert.Equal(expected.Select(Number), drawn, (first, second) => Math.Abs(first - second) < 0.01);
        var tipped = Number(warehouse.Rows("SELECT tipped_pct FROM answers.taxi_tips").Single());
        Assert.Contains(FormattableString.Invariant($"Tipped|{tipped:0.0}%"), await chromium.Figures());
    }

    [Fact]
    public async Task PartOfAYear_BesideOtherYears_SaysHowMuchItIs()
    {
        await chromium.Go("page-bikes");

        // The demo's trips end with June.
        Assert.Contains(
            "2021 (181 of 365 days)",
            await chromium.Card<string>("bikes/trips-by-year", "card => card.textContent"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "\"181 of 365 days\"",
            (await chromium.Download("bikes/trips-by-year"))[1],
            StringComparison.Ordinal
        );
        Assert.Empty(await chromium.Card<string>("bikes/trips-by-month", Note));

        // Working days and other days are rows of their own, and a month has the days of both.
        var days = Count(
            "(SELECT DISTINCT calendar_on FROM answers.rental_hours WHERE calendar_on < '2020-08-01') AS days"
        );
        await chromium.Go("page-rentals");
        Assert.Contains(
            $"Jul 2020 ({days} of 31 days)",
            await chromium.Card<string>("rentals/rentals-by-month", Note),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Station_PickedByANameThatIsMarkup_IsDrawnAndDownloadedAloneAndAsText()
    {
        const string Forecast = "bikes/the-week-ahead";
        var expected = warehouse.Rows(
            "SELECT predicted FROM answers.forecasts WHERE model = 'bike-week-ahead' AND entity = @Markup ORDER BY predicted_for",
            new { Markup }
        );

        await chromium.Go("page-bikes");
        await chromium.Choose("station_name", Markup);

        Assert.Equal(168, expected.Length);
        Assert.Equal(
            expected.Select(Number),
            await chromium.Card<double[]>(Forecast, "card => card.querySelector('.plot').data.at(-1).y")
        );
        var lines = (await chromium.Download(Forecast))[1].Split("\r\n")[1..^1];
        Assert.All(lines, line => Assert.StartsWith($"\"{Markup}\",", line, StringComparison.Ordinal));
        Assert.Contains(
            Markup,
            await chromium.Card<string>("bikes/the-ten-busiest-stations", "card => card.textContent"),
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "\"station_name\",\"departures\",\"arrivals\"\r\n\"'=HYPERLINK(\"\"x\"\")\",",
            (await chromium.Download("bikes/the-ten-busiest-stations"))[1],
            StringComparison.Ordinal
        );
        Assert.Equal(0, await chromium.Evaluate<int>("() => document.images.length"));
    }

    [Fact]
    public async Task Model_Picked_LeavesNoChartOfAnother()
    {
        const string Shown =
            "() => [...document.querySelectorAll('#page-models .card:not([hidden]) h3')].map(title => title.textContent)";

        await chromium.Go("page-models?model=card-fraud");
        var ofFraud = await chromium.Evaluate<string[]>(Shown);
        await chromium.Choose("model", "taxi-fare");
        var ofFare = await chromium.Evaluate<string[]>(Shown);

        Assert.Contains("ROC curve", ofFraud);
        Assert.DoesNotContain("Predicted and actual, day by day", ofFraud);
        Assert.DoesNotContain("ROC curve", ofFare);
        Assert.Contains("Predicted and actual, day by day", ofFare);
        var decimals = await chromium.Card<int[]>(
            "models/the-league-table",
            "card => [...card.querySelectorAll('td.number')].filter(cell => cell.textContent !== '–').map(cell => cell.textContent.split('.')[1].length)"
        );
        Assert.Single(decimals.Distinct());
    }

    [Fact]
    public async Task Back_FromTheDictionary_ReturnsToTheChartWithItsTableOpen()
    {
        const string Forecast = "subway/the-week-ahead";
        await chromium.Go("page-subway");
        Assert.Equal("true", await chromium.Evaluate<string>("id => document.getElementById(id).ariaBusy", Forecast));

        await chromium.Card<object>(Forecast, "card => card.querySelector('.show').click()");
        await chromium.Page.WaitForSelectorAsync("#page-subway .pager:not([hidden])");
        await chromium.Card<object>(Forecast, "card => card.querySelector('.next').click()");
        Assert.StartsWith(
            "Rows 101 to 200 of ",
            await chromium.Card<string>(Forecast, "card => card.querySelector('.pager').textContent"),
            StringComparison.Ordinal
        );
        var top = await chromium.Card<double>(Forecast, "card => card.getBoundingClientRect().top");

        await chromium.Settle("id => document.getElementById(id).querySelector('figcaption a').click()", Forecast);
        Assert.True(
            await chromium.Evaluate<bool>("() => document.getElementById('answers.subway_forecast_with_past').open")
        );
        await chromium.Page.GoBackAsync();
        await chromium.Page.WaitForSelectorAsync(
            "body[data-drawn=true] #page-subway:not([hidden]) .pager:not([hidden])"
        );

        Assert.InRange(
            await chromium.Evaluate<double>("id => document.getElementById(id).getBoundingClientRect().top", Forecast),
            top - 2,
            top + 2
        );
    }

    [Fact]
    public async Task Map_PointingAtTheLargestStation_NamesItAndZooms()
    {
        const string Map = "subway/stations-by-ridership";
        const string Centre =
            "card => (box => [box.x + box.width / 2, box.y + box.height / 2])([...card.querySelectorAll('.marker')].pop().getBoundingClientRect())";
        await chromium.Go("page-subway");
        var before = await chromium.Card<decimal[]>(Map, Centre);

        await chromium.Page.Mouse.MoveAsync(before[0], before[1]);

        var busiest = warehouse
            .Rows("SELECT station_name FROM answers.subway_stations WHERE ridership_rank = 1")
            .Single();
        Assert.Contains(
            busiest,
            await chromium.Card<string>(Map, "card => card.querySelector('.tooltip').textContent"),
            StringComparison.Ordinal
        );
        Assert.Equal(
            0,
            await chromium.Card<int>(
                Map,
                """
                card => {
                    const boxes = selector => [...card.querySelectorAll(selector)].map(node => node.getBoundingClientRect());
                    const covers = (text, dot) => text.left < dot.x + dot.width / 2 && dot.x + dot.width / 2 < text.right
                        && text.top < dot.y + dot.height / 2 && dot.y + dot.height / 2 < text.bottom;
                    return boxes('.label text').filter(text => boxes('.marker').some(dot => covers(text, dot))).length;
                }
                """
            )
        );
        await chromium.Card<object>(Map, "card => card.querySelector('.zoom button').click()");
        Assert.NotEqual(before, await chromium.Card<decimal[]>(Map, Centre));
    }

    [Fact]
    public async Task Maps_OfZonesFlowsAndDocks_DrawEachRowThatHasAPlace()
    {
        await chromium.Go("page-city?mode=yellow");

        Assert.Equal(
            Count(
                "(SELECT DISTINCT zone_id FROM answers.city_by_zone_hour WHERE mode = 'yellow') AS used JOIN answers.zones AS zone ON zone.zone_id = used.zone_id WHERE latitude IS NOT NULL"
            ),
            await chromium.Card<int>("city/where-trips-begin", "card => card.querySelectorAll('.zone').length")
        );
        Assert.Equal(
            Count("(SELECT DISTINCT borough FROM answers.zones WHERE latitude IS NOT NULL) AS boroughs"),
            await chromium.Card<int>("city/where-trips-begin", "card => card.querySelectorAll('.outline').length")
        );
        Assert.InRange(
            await chromium.Card<int>(
                "city/the-largest-flows-between-zones",
                "card => card.querySelectorAll('.flow').length"
            ),
            50,
            60
        );

        await chromium.Go("page-docks");

        Assert.Equal(
            Count("answers.bike_stations_out_now WHERE kind = 'empty'"),
            await chromium.Card<int>(
                "docks/the-stations-now",
                "card => card.querySelectorAll('.marker[style*=red]').length"
            )
        );

        // One of the ten stations does not report its docks, so it has no chance to draw.
        Assert.Equal(
            9,
            await chromium.Card<int>(
                "docks/where-there-may-be-no-dock",
                "card => card.querySelectorAll('.marker').length"
            )
        );
        Assert.Contains("Newest snapshot|30 Jun 2021, 15:30", await chromium.Figures());
    }

    [Fact]
    public async Task Health_ARefusedFileRejectsAndAFailedCheck_AreInTheStatusLineAndExplained()
    {
        var status = await chromium.Evaluate<string>("() => document.querySelector('.status.blocked').textContent");
        await chromium.Page.SetViewportAsync(new() { Width = 1280, Height = 20_000 });
        await chromium.Settle("() => document.querySelector('.status a').click()");
        await chromium.Page.WaitForFunctionAsync(
            "() => !document.querySelector('#page-health [aria-busy=true]:not([hidden])')"
        );

        var rejected = Grouped(warehouse.Rows("SELECT rows_rejected FROM answers.report_status").Single());
        Assert.Matches($"1 blocking check failed, .*1 file refused, {rejected} rows rejected", status);
        Assert.Equal(
            "This report is of generated data. Every value in it is made up.",
            await chromium.Evaluate<string>("() => document.body.firstElementChild.textContent")
        );
        var health = await chromium.Evaluate<string>("() => document.getElementById('page-health').textContent");
        Assert.Contains("shopping.csv", health, StringComparison.Ordinal);
        Assert.Contains("A cab drove. Walk instead.", health, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tip amount", ".entry[open] .matched code", "tip_amount")]
    [InlineData("busiest stations", "ul.schema a", "The ten busiest stations")]
    [InlineData("zeppelin", ".found", "No column, view or chart matches “zeppelin”.")]
    public async Task Search_Words_OpensWhatMatchesOrSaysThatNothingDoes(string words, string selector, string expected)
    {
        await chromium.Go("data-dictionary");

        await chromium.Page.TypeAsync("#search", words);

        await chromium.Page.WaitForSelectorAsync("body[data-drawn=true]");
        Assert.Contains(
            expected,
            await chromium.Evaluate<string[]>(
                "selector => [...document.querySelectorAll(selector)].map(node => node.textContent)",
                selector
            )
        );
    }

    [Fact]
    public async Task Theme_OfTheSystemOrTheAddress_ColoursTheCharts()
    {
        const string Paper = "card => card.querySelector('.plot').layout.paper_bgcolor";
        await chromium.Page.EmulateMediaFeaturesAsync([
            new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" },
        ]);

        await chromium.Go("page-taxis");
        Assert.Equal("#1a222b", await chromium.Card<string>("taxis/when-are-taxis-busiest", Paper));

        await chromium.Settle("() => document.querySelector('.tools button').click()");
        Assert.Equal("#ffffff", await chromium.Card<string>("taxis/when-are-taxis-busiest", Paper));
        Assert.Equal("#page-taxis?theme=light", await chromium.Evaluate<string>("() => location.hash"));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Grouped(string count) => Number(count).ToString("N0", CultureInfo.InvariantCulture);

    private int Count(string from) => (int)Number(warehouse.Rows($"SELECT COUNT(*) FROM {from}").Single());
}
