using static Warehouse.EndToEnd.Bikes.TripFiles;

namespace Warehouse.EndToEnd.Bikes;

/// <summary>Which city, station, rider and kind of bike a line means, where its file does not say so plainly.</summary>
public abstract class BikeMeaningTests(EngineKind kind)
{
    private const string Times = "2019-02-05 08:00:10,2019-02-05 08:10:10";

    [Theory]
    [InlineData("from_station_id", "7", "outside_area")]
    [InlineData("start_station_id", "TA1307000039", "outside_area")]
    [InlineData("start_station_id", "72", "kept")]
    [InlineData("start_station_id", "", "kept")]
    [InlineData("from_station_id", "5905.10", "kept")]
    public void Trips_NoPositions_AreExcludedOnlyForAnotherCitysStation(string column, string id, string outcome)
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("a.csv", $"start_time,end_time,bikeid,usertype,{column}\n{Times},40,Subscriber,{id}\n");
        warehouse.Transform();

        Assert.Equal([outcome], warehouse.Rows("SELECT outcome FROM meta.load_outcome WHERE row_count = 1"));
    }

    [Fact]
    public void Check_NoPositionsAndNoKnownStation_Warns()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var trips = Enumerable
            .Range(1, 5)
            .Select(id => new Trip($"2021-06-01 0{id}:00:00", new($"{id}", $"Stop {id}", 0, 0)));
        warehouse.Load("unplaced.csv", New([.. trips]));
        warehouse.Load("a.csv", New(new Trip("2021-06-01 08:00:00", Grove)));

        Assert.Contains("bike_unplaced_files|0", warehouse.FailedChecks());

        warehouse.Load("b.csv", New(new Trip("2021-06-01 09:00:00", Sip with { Name = "Stop 1" })));

        Assert.DoesNotContain("bike_unplaced_files|0", warehouse.FailedChecks());
    }

    [Fact]
    public void Stations_SeenOnceAcrossTheRiver_BelongToTheSystemOfTheirId()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "a.csv",
            New(
                new("2021-06-01 08:00:00", Broadway with { Longitude = -74.05 }),
                new("2021-06-01 09:00:00", Sip with { Longitude = -73.99 })
            )
        );
        warehouse.Transform();

        Assert.Equal(
            ["5905.10|new_york", "JC056|jersey_city"],
            warehouse.Rows("SELECT station_id, system_name FROM core.bike_station ORDER BY station_id")
        );
    }

    [Fact]
    public void Station_SeenOnceAtADockAcrossTheRiver_HasNoPositionAndNoHoursThere()
    {
        var strayed = Broadway with { Latitude = Grove.Latitude, Longitude = Grove.Longitude };
        using var warehouse = TestWarehouse
            .Open(kind)
            .Holding(
                "JC-202106-citibike-tripdata.csv",
                New(
                    new("2021-06-01 08:00:00", Grove),
                    new("2021-06-01 09:00:00", Grove),
                    new("2021-06-01 10:00:00", strayed)
                )
            );

        Assert.Equal(
            ["5905.10|new_york|NULL", "JC005|jersey_city|40.7196"],
            warehouse.Rows("SELECT station_id, system_name, latitude FROM answers.bike_stations ORDER BY station_id")
        );
        Assert.Equal(
            ["Grove St PATH"],
            warehouse.Rows("SELECT DISTINCT station_name FROM answers.bike_demand_by_station")
        );
    }

    [Theory]
    [InlineData("Birch Pl", 40.74, "Birch Pl|2|0", "Grove St PATH|3|0")]
    [InlineData("Birch Pl", 40.725, "Birch Pl|5|0")]
    [InlineData("Grove St PATH", 40.74, "Grove St PATH|5|0")]
    [InlineData("Grove Don't Use", 40.74, "Grove Don't Use|5|0")]
    public void Stations_OneId_AreTwoOnlyUnderAnotherNameFarAway(string name, double latitude, params string[] expected)
    {
        using var warehouse = TestWarehouse.Open(kind);
        var later = Grove with { Name = name, Latitude = latitude };
        var unnamed = new Dock(Grove.Id, "", 0, 0);
        warehouse.Load(
            "early.csv",
            Old(
                new("2015-04-01 08:00:00", Grove),
                new("2015-04-02 08:00:00", Grove),
                new("2015-04-03 08:00:00", unnamed)
            )
        );
        warehouse.Transform();
        warehouse.Load("late.csv", Old(new("2018-04-01 08:00:00", later), new("2018-04-02 08:00:00", later)));
        warehouse.Transform();

        Assert.Equal(expected, warehouse.Rows(Stations));
    }

    [Fact]
    public void Trips_OtherWordsForRidersAndBikes_AreUnderstood()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "a.csv",
            "started_at,ended_at,member_casual,rideable_type\n"
                + $"{Times},Annual Member,E-Bike\n{Times},day_pass,Electric Bike\n{Times},Non-Member,docked_bike\n"
        );
        warehouse.Transform();

        Assert.Equal(
            ["1|1", "0|1", "0|0"],
            warehouse.Rows("SELECT is_member, is_electric FROM core.bike_trip ORDER BY line_number")
        );
    }

    [Fact]
    public void Check_ARareUnknownWordForTheRider_NamesIt()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var members = string.Concat(Enumerable.Repeat($"{Times},member\n", 200));
        warehouse.Load("a.csv", $"started_at,ended_at,member_casual\n{members}{Times},staff\n{Times},\n");
        warehouse.Transform();
        warehouse.Check();

        var result = warehouse.Rows(
            "SELECT * FROM meta.check_result WHERE name LIKE '%bike_rider_types' AND failing_rows = 1"
        );
        Assert.Contains("staff", Assert.Single(result), StringComparison.Ordinal);
    }
}

public sealed class EmbeddedBikeMeaningTests() : BikeMeaningTests(EngineKind.Embedded);

public sealed class ServerBikeMeaningTests() : BikeMeaningTests(EngineKind.Server);
