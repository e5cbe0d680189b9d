using static Warehouse.EndToEnd.Bikes.TripFiles;

namespace Warehouse.EndToEnd.Bikes;

public abstract class BikeTripTests(EngineKind kind)
{
    private const string Outcomes =
        "SELECT outcome, SUM(row_count) FROM meta.load_outcome GROUP BY outcome ORDER BY outcome";
    private const string Durations = "SELECT duration_seconds FROM core.bike_trip ORDER BY line_number";

    [Fact]
    public void Trips_BothLayouts_ShareRiderTypes()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "old.csv",
            Old(
                new("2020-06-01 08:00:00", Grove) { Rider = "Subscriber" },
                new("2020-06-06 09:00:00", Grove) { Rider = "Customer" }
            )
        );
        warehouse.Load(
            "new.csv",
            New(
                new("2020-06-02 08:00:00", Grove),
                new("2020-06-02 09:00:00", Grove),
                new("2021-06-02 09:00:00", Grove) { Rider = "casual" }
            )
        );
        warehouse.Transform();

        Assert.Equal(
            ["2020|casual|1|0.25|1|10", "2020|member|3|0.75|0|10", "2021|casual|1|1|0|10"],
            warehouse.Rows("SELECT * FROM answers.bike_by_rider_type ORDER BY [year], rider_type")
        );
        Assert.Equal(
            ["2020|4", "2021|1"],
            warehouse.Rows("SELECT [year], trips FROM answers.bike_by_year ORDER BY [year]")
        );
        Assert.Equal(
            ["8|2", "9|3"],
            warehouse.Rows("SELECT [hour], departures FROM answers.bike_by_hour ORDER BY [hour]")
        );
    }

    [Fact]
    public void Trips_NoRideId_AreTheirBikeStartAndStation()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var trip = new Trip("2020-06-01 08:00:00", Grove with { Id = "3186" });
        warehouse.Load(
            "a.csv",
            Old(trip, trip with { Bike = 2 }, trip with { From = Sip }, trip with { Start = "2020-06-01 08:00:01" })
        );
        warehouse.Load("b.csv", Old(trip with { From = Grove with { Id = "3186.0" }, End = "2020-06-01 08:30:00" }));

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(["duplicate|1", "kept|4"], warehouse.Rows(Outcomes));
    }

    [Fact]
    public void Trips_OneRideIdInTwoFiles_CountsOnceAndOutlivesEitherFile()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var trip = new Trip("2021-06-01 08:00:00", Grove, Sip) { Ride = "A" };
        var fuller = warehouse.Load("a.csv", New(trip, trip with { Ride = "B" }));
        warehouse.Transform();
        warehouse.Load("b.csv", New(trip with { To = null }));
        warehouse.Transform();

        Assert.Equal(["duplicate|1", "kept|2"], warehouse.Rows(Outcomes));
        Assert.Equal(["2"], warehouse.Rows("SELECT COUNT(end_dock_key) FROM core.bike_trip"));

        warehouse.Unload(fuller);
        warehouse.Transform();

        Assert.Equal(["kept|1"], warehouse.Rows(Outcomes));
    }

    [Fact]
    public void Trips_OneRideIdOnTwoDays_CountsOnTheFirst()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("a.csv", New(new Trip("2021-08-01 08:00:00", Grove) { Ride = "A" }));
        warehouse.Transform();
        var earlier = warehouse.Load("b.csv", New(new Trip("2021-06-01 08:00:00", Grove) { Ride = "A" }));
        warehouse.Transform();

        Assert.Equal(["2021-06-01 08:00:00"], warehouse.Rows("SELECT started_at FROM core.bike_trip"));

        warehouse.Unload(earlier);
        warehouse.Transform();

        Assert.Equal(["2021-08-01 08:00:00"], warehouse.Rows("SELECT started_at FROM core.bike_trip"));
    }

    [Fact]
    public void Trips_NoStationOrZeroPosition_CountButNotForAStation()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "a.csv",
            New(new("2021-06-01 08:00:00", new("", "", 0, 0), Sip), new("2021-06-01 09:00:00", Grove))
        );
        warehouse.Transform();

        Assert.Equal(
            ["2|1|1"],
            warehouse.Rows("SELECT COUNT(*), COUNT(start_latitude), COUNT(start_longitude) FROM core.bike_trip")
        );
        Assert.Equal(["Grove St PATH|1|0", "Sip Ave|0|1"], warehouse.Rows(Stations));
    }

    [Fact]
    public void Trips_AnUnknownWordForTheRider_AreKeptWithAWarning()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("a.csv", New(new Trip("2021-06-01 09:00:00", Grove) { Rider = "staff" }));

        Assert.Equal(["bike_rider_types|0"], warehouse.FailedChecks());
        Assert.Equal(["unknown|1"], warehouse.Rows("SELECT rider_type, trips FROM answers.bike_by_rider_type"));
    }

    [Fact]
    public void Trips_StartOutsideTheArea_AreExcludedWithAWarning()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "a.csv",
            New(new("2021-06-01 08:00:00", new("28", "Library", 39.96, -82.99), Sip), new("2021-06-01 09:00:00", Grove))
        );

        Assert.Equal(["bike_outside_area|0"], warehouse.FailedChecks());
        Assert.Equal(["kept|1", "outside_area|1"], warehouse.Rows(Outcomes));
        Assert.Equal(["Grove St PATH|1|0"], warehouse.Rows(Stations));
    }

    [Fact]
    public void Duration_AcrossClockChanges_IsTheShortestRealTimeOrNull()
    {
        using var warehouse = TestWarehouse.Open(kind);
        (string Start, string End, string Seconds)[] cases =
        [
            ("2021-06-01 08:00:00", "2021-06-01 07:59:00", "NULL"),
            ("2021-06-01 08:00:01", "2021-06-01 08:00:01", "0"),
            ("2021-03-14 01:50:00", "2021-03-14 03:10:00", "1200"),
            ("2021-11-07 01:50:00", "2021-11-07 01:10:00", "1200"),
            ("2021-11-07 01:10:00", "2021-11-07 01:50:00", "2400"),
            ("2021-11-07 01:55:00", "2021-11-07 02:05:00", "600"),
            ("2021-11-07 00:55:00", "2021-11-07 01:05:00", "600"),
            ("2021-11-07 00:30:00", "2021-11-07 02:30:00", "10800"),
        ];
        warehouse.Load("a.csv", New([.. cases.Select(trip => new Trip(trip.Start, Grove) { End = trip.End })]));
        warehouse.Transform();

        Assert.Equal(cases.Select(trip => trip.Seconds), warehouse.Rows(Durations));
    }

    [Fact]
    public void Duration_Stated_IsTakenOnlyWhereItAgreesWithTheTimes()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "a.csv",
            Old(
                new("2018-01-01 08:00:00", Grove) { StatedSeconds = 632 },
                new("2018-01-01 09:00:00", Grove) { StatedSeconds = 4200 }
            )
        );
        warehouse.Transform();

        Assert.Equal(["632", "600"], warehouse.Rows(Durations));
    }

    [Fact]
    public void Checks_ATripLostFromTheFact_Block()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("a.csv", New(new("2021-06-01 08:00:00", Grove), new("2021-06-01 09:00:00", Grove)));
        warehouse.Transform();
        warehouse.Session.Execute("DELETE FROM core.bike_trip WHERE started_at = '2021-06-01 08:00:00'");

        Assert.Equal(["bike_outcomes|1", "bike_totals|1", "flow_totals|1"], warehouse.FailedChecks());
    }

    [Fact]
    public void Check_ATripBeforeTheSystemOpened_Warns()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("a.csv", New(new Trip("2001-06-01 08:00:00", Grove)));

        Assert.Equal(["bike_dates|0"], warehouse.FailedChecks());
    }
}

public sealed class EmbeddedBikeTripTests() : BikeTripTests(EngineKind.Embedded);

public sealed class ServerBikeTripTests() : BikeTripTests(EngineKind.Server);
