using Warehouse.Samples.Docks;

namespace Warehouse.Samples.Tests;

public sealed class DockFilesTests(DefaultSamples samples) : IClassFixture<DefaultSamples>
{
    private const string Status = """
        (SELECT last_updated, make_timestamp(last_updated * 1000000) AS utc, unnest(data.stations, recursive := true)
        FROM read_json('docks/*/*_status.json.gz'))
        """;

    private const string Information =
        "(SELECT unnest(data.stations, recursive := true) FROM read_json('docks/*/*_stations.json.gz'))";

    [Fact]
    public void Status_ByDefault_CoversTheLastDaysOfTheTripsWithOneGap()
    {
        var steps = $"""
            (SELECT last_updated - lag(last_updated) OVER (ORDER BY last_updated) AS seconds
            FROM (SELECT DISTINCT last_updated FROM {Status}))
            """;

        Assert.Equal(
            "2021-06-21 2021-06-30",
            samples.Text($"SELECT min(utc)::date || ' ' || max(utc)::date FROM {Status}")
        );
        Assert.Equal(1, samples.Number($"SELECT count(*) FROM {steps} WHERE seconds > 2 * 3600"));
        Assert.Equal(
            samples.Written.Files.Where(file => file.Path.Contains("_status.")).Sum(file => file.Rows),
            samples.Number($"SELECT count(*) FROM {Status}")
        );
    }

    [Fact]
    public void Status_ByDefault_HasOneStationThatIsNotRentingAndOneThatOmitsItsDocks()
    {
        var stations = $"SELECT string_agg(DISTINCT name) FROM {Status} JOIN {Information} USING (station_id)";

        Assert.Equal("JCBS Depot", samples.Text($"{stations} WHERE is_renting = 0"));
        Assert.Equal("Juniper Ferry", samples.Text($"{stations} WHERE num_docks_available IS NULL"));
    }

    [Fact]
    public void Status_OfADowntownStation_IsEmptyAtNightAndFullByDay()
    {
        // New York is four hours behind UTC in June.
        var downtown = $"""
            FROM {Status} JOIN {Information} USING (station_id)
            WHERE short_name IN ('JC001', 'JC004', 'JC007') AND isodow(utc) <= 5 AND hour(utc) - 4
            """;

        Assert.InRange(
            samples.Number($"SELECT avg((num_bikes_available = 0)::int) {downtown} BETWEEN 0 AND 5"),
            0.2,
            0.9
        );
        Assert.InRange(
            samples.Number($"SELECT avg((num_docks_available = 0)::int) {downtown} BETWEEN 10 AND 15"),
            0.2,
            0.9
        );
        Assert.Equal(0, samples.Number($"SELECT max((num_bikes_available = 0)::int) {downtown} BETWEEN 10 AND 15"));
    }

    [Fact]
    public void Information_ShortNames_AreTheIdsOfThatMonthsTrips()
    {
        const int startStationId = 5;
        var tripIds = samples.Written.Trips("202106-").Select(trip => trip[startStationId]).ToHashSet();

        var shortNames = samples.Text($"SELECT string_agg(short_name) FROM {Information} WHERE name <> 'JCBS Depot'");

        Assert.Equal(10, shortNames.Split(',').Count(tripIds.Contains));
    }

    [Theory]
    [InlineData(3000, 12, 0)]
    [InlineData(8_100_000, 17_514, 364)]
    [InlineData(50_000_000, 105_084, 364)]
    public void Recording_MoreRows_GrowsToAYearAndThenToEveryFiveMinutes(long rows, int count, int wholeDays)
    {
        var snapshots = Recording.Of(new City(new() { Rows = rows })).Select(snapshot => snapshot.Utc).ToList();

        Assert.Equal(count, snapshots.Distinct().Count());
        Assert.Equal(wholeDays, (snapshots.Max() - snapshots.Min()).Days);
    }
}
