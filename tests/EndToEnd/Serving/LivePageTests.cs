using System.Globalization;
using System.Net;
using Warehouse.EndToEnd.Reports;

namespace Warehouse.EndToEnd.Serving;

/// <summary>The generated files of every source, served.</summary>
public sealed class ServedSamples : IDisposable
{
    public ServedSamples() => Host = new TestHost(Warehouse);

    internal TestWarehouse Warehouse { get; } = SampleWarehouse.Open(EngineKind.Embedded);

    /// <summary>A second copy, from which tests take what they expect.</summary>
    internal TestWarehouse Twin { get; } = SampleWarehouse.Open(EngineKind.Embedded);

    internal TestHost Host { get; }

    public void Dispose()
    {
        Host.Dispose();
        Warehouse.Dispose();
        Twin.Dispose();
    }
}

/// <summary>The live pages as a reader uses them, in Chromium. A request to any other address fails a test.</summary>
public sealed class LivePageTests(ServedSamples served) : IClassFixture<ServedSamples>
{
    private const string Answer = "card => card.querySelector('.answer').textContent";
    private const string IsSettled =
        "() => !document.querySelector('.page:not([hidden]) [aria-busy=true]:not([hidden])')";

    [Fact]
    public async Task Pages_OnAPhone_DrawEveryCardWithNoError()
    {
        await using var chromium = await Open();
        await chromium.Page.SetViewportAsync(new() { Width = 375, Height = 20_000 });
        var links = await chromium.Evaluate<string[]>(
            "() => [...document.querySelectorAll('nav a')].map(link => link.hash)"
        );

        Assert.Superset(
            new HashSet<string> { "#page-station", "#page-subway-station", "#page-zone", "#sql" },
            links.ToHashSet()
        );
        foreach (var link in links)
        {
            await chromium.Go(link);
            await chromium.Page.WaitForFunctionAsync(IsSettled);
            Assert.Equal(375, await chromium.Evaluate<int>("() => document.documentElement.scrollWidth"));
        }

        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task Taxis_AnyDatesAColourAndAZone_NarrowTheFiguresTheChartsAndTheDownload()
    {
        const string Trips = """
            FROM core.taxi_kept_trip JOIN core.taxi_zone ON zone_id = pickup_zone_id
            WHERE colour = 'yellow' AND pickup_at >= '2020-02-10' AND pickup_at < '2020-03-06'
            """;
        var busiest = served
            .Twin.Rows($"SELECT TOP (1) zone_name, COUNT(*) {Trips} GROUP BY zone_name ORDER BY 2 DESC, 1")
            .Single()
            .Split('|');
        await using var chromium = await Open();

        await chromium.Go("page-taxis");
        await chromium.Choose("colour", "yellow");
        await chromium.Choose("from", "2020-02-10");
        await chromium.Choose("to", "2020-03-05");
        await chromium.Choose("zone_name", busiest[0]);

        Assert.Contains($"Trips kept|{busiest[1]}", await chromium.Figures());
        Assert.Equal(
            $"{busiest[0]} leads, with {busiest[1]} pick-ups.",
            await chromium.Card<string>("taxis/where-do-trips-begin", Answer)
        );
        var hours = (await chromium.Download("taxis/when-in-the-week-do-people-ride"))[1].Split("\r\n")[1..^1];
        Assert.Equal(Whole(busiest[1]), hours.Sum(line => Whole(line.Split(',')[^1])));
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task Station_FollowedFromTheRanking_HasAPageOfItsOwn()
    {
        var second = served
            .Twin.Rows(
                "SELECT station_label, departures FROM core.bike_station ORDER BY departures DESC, station_label"
            )[1]
            .Split('|');
        await using var chromium = await Open();
        await chromium.Go("page-bikes");

        var link = await chromium.Card<string>(
            "bikes/the-ten-busiest-stations",
            "card => card.querySelectorAll('.name a')[1].hash"
        );
        await chromium.Go(link);

        Assert.Equal(
            second[0],
            await chromium.Evaluate<string>("() => document.querySelector('#page-station select').value")
        );
        Assert.Contains(FormattableString.Invariant($"Departures|{Whole(second[1]):N0}"), await chromium.Figures());
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task Sql_AQueryAndThenAWrite_ShowsAndDownloadsTheRowsAsTextAndRefusesTheWrite()
    {
        const string Message = "() => document.querySelector('#sql .message').textContent";
        await using var chromium = await Open();
        await chromium.Go("sql");

        await Run("SELECT '<img src=x>' AS word, 2 AS number, NULL AS nothing");
        Assert.Equal("1 row.", await chromium.Evaluate<string>(Message));
        Assert.Equal(
            ["word", "number", "nothing", "<img src=x>", "2", "NULL"],
            await chromium.Evaluate<string[]>(
                "() => [...document.querySelectorAll('#sql :is(th, td)')].map(cell => cell.textContent)"
            )
        );
        var download = await chromium.DownloadFrom("#sql .download");
        Assert.Equal("query.csv", download[0]);
        Assert.Contains("<img src=x>,2,", download[1], StringComparison.Ordinal);

        await chromium.Page.TypeAsync("#sql aside input", "tip amount");
        Assert.Contains(
            "tip_amount",
            await chromium.Evaluate<string>("() => document.querySelector('#sql .matched').textContent"),
            StringComparison.Ordinal
        );
        Assert.Empty(chromium.Faults);

        await Run("DELETE FROM core.taxi_zone");
        Assert.True(await chromium.Evaluate<bool>("() => document.querySelector('#sql .message').matches('.failed')"));
        await Run("SELECT * FROM core.taxi_zone");
        Assert.Equal(
            $"{served.Twin.Rows("SELECT * FROM core.taxi_zone").Length} rows.",
            await chromium.Evaluate<string>(Message)
        );

        async Task Run(string query)
        {
            await chromium.Page.EvaluateFunctionAsync(
                "query => { document.querySelector('#sql textarea').value = query; }",
                query
            );
            await chromium.Page.FocusAsync("#sql textarea");
            await chromium.Page.Keyboard.DownAsync("Control");
            await chromium.Page.Keyboard.PressAsync("Enter");
            await chromium.Page.Keyboard.UpAsync("Control");
            await chromium.Page.WaitForSelectorAsync("body[data-drawn=true]");
        }
    }

    [Theory]
    [InlineData("taxis/where-do-trips-begin?from=yesterday", HttpStatusCode.BadRequest, "takes a date")]
    [InlineData("taxis/none", HttpStatusCode.NotFound, "has no chart none")]
    [InlineData("taxis/where-do-trips-begin?colour=x' OR 1=1 --", HttpStatusCode.OK, "\"values\":[[],")]
    public async Task Rows_ABadChoice_IsRefusedOrTakenAsText(string path, HttpStatusCode status, string expected)
    {
        var cancellation = TestContext.Current.CancellationToken;

        using var response = await served.Host.Client.GetAsync($"api/report/rows/{path}", cancellation);

        Assert.Equal(status, response.StatusCode);
        Assert.Contains(expected, await response.Content.ReadAsStringAsync(cancellation), StringComparison.Ordinal);
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private Task<Chromium> Open() => Chromium.Open(served.Host.Url.ToString());
}
