using System.Text.Json;
using Warehouse.Database;
using Warehouse.Pipeline.Configuration;

namespace Warehouse.EndToEnd.Fetching;

public sealed class FetchCommandTests : FetchTest
{
    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    public FetchCommandTests() =>
        Publishers.Files["/citi_bike/JC-202401-citibike-tripdata.csv.zip"] = FakePublishers.Trips("2024-01", 3);

    [Fact]
    public void Fetch_WithAnUnpublishedMonth_SucceedsAndMakesNoDatabase()
    {
        var into = Path.Combine(Scratch, "other");
        var db = Path.Combine(Scratch, "none.duckdb");

        var result = Tool.Run(
                "fetch",
                "bike_trips",
                "--series",
                "jersey_city",
                "--from",
                "2024-01",
                "--to",
                "2024-02",
                "--into",
                into,
                "--db",
                db,
                "--config",
                Settings("")
            )
            .Succeeds();

        Assert.Equal(
            [
                $"Fetched bike_trips (jersey_city) into {into}: 1 new file, 0 updated, 0 unchanged (0.1 MB).",
                "bike_trips (jersey_city): 2024-02 is not published yet.",
            ],
            result.Lines
        );
        Assert.False(File.Exists(db));
    }

    [Fact]
    public void Fetch_Forecast_SavesAnIssueWithShowers()
    {
        Tool.Run("fetch", "weather", "--forecast", "--into", Folder, "--config", Settings("")).Succeeds();

        var name = Assert.Single(Visible);
        Assert.Matches(@"^open-meteo-forecast-\d{8}T\d{6}Z\.json$", name);
        Assert.Contains("\"showers\"", File.ReadAllText(Path.Combine(Folder, name)), StringComparison.Ordinal);
    }

    [Fact]
    public void Run_OnePublisherFails_LoadsTheOthersAndExits1()
    {
        var settings = Settings(
            """{ "source": "taxi_zones" }, { "source": "bike_trips", "series": "jersey_city", "from": "2024-01" }"""
        );

        var result = Loaded.Run("run", "--no-report", "--fetch", "--config", settings);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            "error: taxi_zones, taxi_zone_lookup.csv, was not fetched.",
            result.Error,
            StringComparison.Ordinal
        );
        Assert.Equal(["3"], Loaded.Rows("SELECT COUNT(*) FROM core.bike_trip"));

        Publishers.Files["/tlc/misc/taxi_zone_lookup.csv"] = "LocationID,Borough,Zone\n1,EWR,Newark\n"u8.ToArray();
        using var again = JsonDocument.Parse(
            Loaded.Run("run", "--no-report", "--fetch", "--config", settings, "--json").Succeeds().Output
        );

        Assert.Equal(
            ["new", "unchanged"],
            again
                .RootElement.GetProperty("fetch")
                .EnumerateArray()
                .Select(source => source.GetProperty("files")[0].GetProperty("outcome").GetString())
        );
        Assert.Equal(["bike_trips", "taxi_zones"], Loaded.Rows("SELECT source FROM meta.file_load ORDER BY load_id"));
    }

    [Theory]
    [InlineData("fetch bike_trip --from 2024-01", "Did you mean bike_trips?")]
    [InlineData("fetch weather", "--from: expected the first month")]
    [InlineData("fetch weather --from 2024-13", "--from: expected a month such as 2024-01, not '2024-13'.")]
    [InlineData("fetch weather --from 2024-03 --to 2024-01", "--to: expected 2024-03 or a later month")]
    [InlineData("fetch weather --from 2024-03 --series green", "--series: expected observed or forecast for weather.")]
    [InlineData("fetch taxi_zones --forecast", "--forecast is only for weather.")]
    [InlineData("fetch weather --forecast --series observed", "Give one of them.")]
    [InlineData("run --fetch", "--fetch needs a warehouse.json that lists sources")]
    [InlineData("run", "Give --fetch too")]
    public void Command_WrongUsage_Exits2(string line, string expected)
    {
        var result = Tool.Run([
            .. line.Split(' '),
            "--config",
            Settings(""),
            "--db",
            Path.Combine(Scratch, "none.duckdb"),
        ]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "fetch": [{ "source": "bikes" }] }""", "fetch[0].source: expected one of bike_trips,")]
    [InlineData(
        """{ "fetch": [{ "source": "taxi_zones" }, { "source": "weather", "from": "January" }] }""",
        "fetch[1].from: expected a month"
    )]
    [InlineData("""{ "urls": { "mta": "https://me:hunter2@127.0.0.1" } }""", "urls.mta: expected an http")]
    [InlineData("""{ "urls": { "token": "hunter2" } }""", "urls.token: there is no such key")]
    [InlineData("""{ "retries": -1 }""", "retries: expected a number from 0 to 20")]
    [InlineData("""{ "into": "" }""", "into: expected the path")]
    public void Settings_AMistake_NamesFileAndKey(string json, string expected)
    {
        var path = Write(json);

        var message = Assert.Throws<WarehouseException>(() => WarehouseFile.Read(path).ForFetching()).Message;

        Assert.StartsWith($"{path}, at {expected}", message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", message, StringComparison.Ordinal);
    }

    [Fact]
    public void Settings_TheEnvironment_OutranksTheFile() =>
        Assert.Equal(
            Publishers.Urls with
            {
                OpenMeteoArchive = Publishers.Server.Url,
            },
            WarehouseFile
                .Read(Settings(""))
                .ForFetching()
                .WithUrlsFrom(name => name == "WAREHOUSE_OPEN_METEO_ARCHIVE_URL" ? Publishers.Server.Url : null)
                .Urls
        );

    private string Settings(string requests)
    {
        var urls = JsonSerializer.Serialize(Publishers.Urls, SnakeCase);
        return Write($$"""{ "retries": 0, "urls": {{urls}}, "fetch": [{{requests}}] }""");
    }

    private string Write(string json)
    {
        var path = Path.Combine(Scratch, "warehouse.json");
        File.WriteAllText(path, json);
        return path;
    }
}
