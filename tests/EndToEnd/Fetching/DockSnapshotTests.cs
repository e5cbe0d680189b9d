using System.IO.Compression;
using Warehouse.Fetcher;
using Warehouse.Fetcher.Transfer;
using Warehouse.Pipeline.Configuration;

namespace Warehouse.EndToEnd.Fetching;

public sealed class DockSnapshotTests : DocksTest
{
    private const string StatusFile = "docks/2024-03-12/1710282230_status.json.gz";
    private const string StationsFile = "docks/2024-03-12/1710282230_stations.json.gz";

    [Theory]
    [InlineData("\"fr\": { FEEDS }", "1710282230")]
    [InlineData(
        "\"de\": { \"feeds\": [{ \"name\": \"station_status\", \"url\": \"no\" }] }, \"en\": { FEEDS }",
        "\"1710282230\""
    )]
    [InlineData("FEEDS", "\"2024-03-13T00:23:50.5+02:00\"")]
    [InlineData("FEEDS", "1710282230500")]
    public void Fetch_AnyVersion_SavesTheServersBytesOnce(string listing, string time)
    {
        Feed.Listing = listing.Replace("FEEDS", FakeFeed.Feeds, StringComparison.Ordinal);
        Feed.Time = time;

        Fetch("--url", $"{Feed.Server.Url}/moved").Succeeds();
        var again = Fetch().Succeeds();

        Assert.Equal([StationsFile, StatusFile], Saved);
        Assert.Contains("0 new files, 0 updated, 2 unchanged", again.Output, StringComparison.Ordinal);
        using var file = File.OpenRead(Path.Combine(Folder, StatusFile));
        using var text = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        Assert.Equal(Feed.Status, text.ReadToEnd());
    }

    [Fact]
    public void Fetch_StationInformation_IsSavedOnAChangeAndOnceADay()
    {
        Fetch().Succeeds();
        FetchAt("1710282300", $"{FakeFeed.Park}, {FakeFeed.Pier}");
        FetchAt("1710282400", FakeFeed.Park);
        FetchAt("1710282500", FakeFeed.Park);
        FetchAt("1710368900", FakeFeed.Park);

        Assert.Equal(
            [
                StationsFile,
                "docks/2024-03-12/1710282400_stations.json.gz",
                "docks/2024-03-13/1710368900_stations.json.gz",
            ],
            Saved.Where(name => name.Contains("_stations", StringComparison.Ordinal))
        );

        void FetchAt(string time, string stations)
        {
            Feed.Time = time;
            Feed.Stations = stations;
            Fetch().Succeeds();
        }
    }

    [Theory]
    [InlineData("<html>Sign in</html>", "is not whole JSON")]
    [InlineData("", "is not whole JSON")]
    [InlineData("""{ "last_updated": 1710282230, "data": { "stations": [{ "station_id": """, "is not whole JSON")]
    [InlineData("""{ "error": "busy" }""", "lists no stations")]
    [InlineData("""{ "last_updated": 1710282230, "data": { "stations": [] } }""", "lists no stations")]
    [InlineData("""{ "last_updated": 1710282230, "data": { "stations": [7] } }""", "has num_bikes_available")]
    [InlineData(
        """{ "last_updated": 0, "data": { "stations": [{ "num_vehicles_available": 1 }] } }""",
        "no usable time"
    )]
    public void Fetch_ABodyThatIsNoSnapshot_SavesNothing(string body, string expected)
    {
        Feed.Fault = (request, reply) => request.Path == "/v/status" ? Reply.Of(200, body) : reply;

        AssertFails(Fetch(), 1, expected);
        Assert.Empty(Saved);
    }

    [Theory]
    [InlineData(""" "feeds": [{ "name": "vehicle_status", "url": "x" }] """, "lists no station_status")]
    [InlineData(""" "feeds": [{ "name": "station_status", "url": "FILE" }] """, "is not http:// or https://")]
    [InlineData(""" "stations": [] """, "is not a gbfs.json")]
    public void Fetch_NoUsableStatusAddress_SaysSo(string listing, string expected)
    {
        Feed.Listing = listing.Replace("FILE", new Uri(WriteSettings()).AbsoluteUri, StringComparison.Ordinal);

        AssertFails(Fetch(), 1, expected);
        Assert.Empty(Saved);
    }

    [Fact]
    public void Fetch_ARedirectToALocalFile_IsRefused()
    {
        var local = new Uri(WriteSettings()).AbsoluteUri;
        Feed.Fault = (_, _) => Reply.Of(302, "", $"Location: {local}");

        AssertFails(Fetch(), 1, "it answered 302");
        Assert.Empty(Saved);
    }

    [Fact]
    public void Fetch_NoInformationListed_SavesTheStatusAndWarns()
    {
        Feed.Listing = $$""" "feeds": [{ "name": "station_status", "url": "{{Feed.Server.Url}}/v/status" }] """;

        Assert.Contains("lists no station_information", Fetch().Succeeds().Error, StringComparison.Ordinal);
        Assert.Equal([StatusFile], Saved);
    }

    [Fact]
    public void Fetch_AKey_IsSentOnlyToItsServerAndNeverShown()
    {
        using var other = new LoopbackServer(_ => Reply.Of(403, """{ "message": "hunter2 is wrong" }"""));
        Feed.Listing = FakeFeed.Feeds.Replace("/v/stations", $"{other.Url}/hunter2/stations", StringComparison.Ordinal);

        var result = Fetch("--url", $"{Feed.Url}?key=hunter2", "--json");

        AssertFails(result, 1, "it answered 403");
        Assert.DoesNotContain("hunter2", result.Output + result.Error, StringComparison.Ordinal);
        Assert.Equal(["hunter2", "hunter2"], Feed.Server.Requests.Select(request => request.Query("key")));
        Assert.Null(Assert.Single(other.Requests).Query("key"));
        Assert.Equal([StatusFile], Saved);
    }

    [Fact]
    public void Fetch_WhileAnotherFetchHoldsTheFolder_Succeeds()
    {
        using var held = new DownloadFolder(Folder);

        Fetch().Succeeds();

        Assert.Contains(StatusFile, Saved);
    }

    [Fact]
    public void Run_WithFetch_LoadsItsSnapshotAndOneThatWasLeft()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        Fetch().Succeeds();
        Feed.Time = "1710368900";

        warehouse.Run("run", "--fetch", "--no-train", "--no-report", "--config", WriteSettings()).Succeeds();

        Assert.Equal(["4"], warehouse.Rows("SELECT COUNT(*) FROM staging.dock_status"));
        Assert.Equal(["2"], warehouse.Rows("SELECT COUNT(DISTINCT snapshot_utc) FROM staging.dock_stations"));
    }

    [Fact]
    public void PathsToLoad_AreTheThreeNewestDays_EvenIfTheFeedIsDown()
    {
        foreach (var time in (string[])["1710000000", "1710100000", "1710200000", "1710300000"])
        {
            Feed.Time = time;
            Fetch().Succeeds();
        }

        Directory.CreateDirectory(Path.Combine(Folder, "docks", "2024-03-14"));
        var settings = WarehouseFile.Read(WriteSettings()).ForFetching();
        var fetcher = new FileFetcher(new(settings, new(), TestContext.Current.CancellationToken));
        string[] days = ["2024-03-10", "2024-03-11", "2024-03-13"];

        Assert.Equal(days, fetcher.PathsToLoad(fetcher.Fetch(settings.Fetch)).Select(Path.GetFileName));
        Feed.Fault = (_, _) => Reply.Of(503, "");
        Assert.Equal(days, fetcher.PathsToLoad(fetcher.Fetch(settings.Fetch)).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("--every 5", "--every takes a time from 1s to 24h")]
    [InlineData("--every 0s", "--every takes a time from 1s to 24h")]
    [InlineData("--every 25h", "--every takes a time from 1s to 24h")]
    [InlineData("--from 2024-01", "docks is a live feed with no archive")]
    [InlineData("--url gbfs.json", "--url: expected the http:// or https:// address")]
    public void Fetch_WrongUsage_Exits2(string options, string expected)
    {
        AssertFails(Fetch(options.Split(' ')), 2, expected);
        Assert.Empty(Feed.Server.Requests);
    }

    private static void AssertFails(ToolResult result, int exitCode, string expected)
    {
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
        Assert.Equal(exitCode, result.ExitCode);
    }

    private ToolResult Fetch(params string[] options) =>
        Tool.Run(["fetch", "docks", "--config", WriteSettings(), .. options]);
}
