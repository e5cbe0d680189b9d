using Warehouse.EndToEnd.Bikes;
using static Warehouse.EndToEnd.Bikes.TripFiles;
using static Warehouse.EndToEnd.Docks.FeedFiles;

namespace Warehouse.EndToEnd.Docks;

public sealed class EmbeddedDockTripTests() : DockTripTests(EngineKind.Embedded);

public sealed class ServerDockTripTests() : DockTripTests(EngineKind.Server);

/// <summary>Where the feed meets the trips: the same stations, and the departures that empty ones lost.</summary>
public abstract class DockTripTests(EngineKind kind)
{
    [Fact]
    public void Station_IsFoundByShortNameOrByItsIdOf2019_AndTripsRebuildNoStatus()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var uptown = new Dock("7000.01", "Uptown", 40.8, -73.95);
        var downtown = new Dock(uptown.Id, "Downtown", 40.7, -74.01);
        warehouse.LoadSnapshot<StationInformation>(
            "2024-06-03 12:00",
            new("opaque", "5905.10", "Broadway"),
            new("lost-zero", "5905.1", "Broadway"),
            new("72", "6926.01", "Broadway in 2019"),
            new("reused", uptown.Id, "Uptown Plaza") { Lat = uptown.Latitude, Lon = uptown.Longitude },
            new("paris", "5905.10", "Louvre") { Lat = 48.86, Lon = 2.34 },
            new("unknown", "1.01", "No trips")
        );
        warehouse.Transform();

        warehouse.Load("a.csv", Old(new Trip("2019-07-05 08:00", Broadway with { Id = "72" })));
        warehouse.Load(
            "b.csv",
            New(
                new Trip("2024-06-03 08:00", Broadway with { Id = "5905.1" }),
                new Trip("2024-06-03 09:00", uptown, uptown),
                new Trip("2024-06-03 10:00", downtown, downtown)
            )
        );
        var procedures = warehouse.Transform().Procedures.Select(procedure => procedure.Name);

        Assert.DoesNotContain(procedures, name => name.StartsWith("core.build_dock_", StringComparison.Ordinal));
        Assert.Equal(
            [
                "72|5905.10|Broadway",
                "lost-zero|5905.10|Broadway",
                "opaque|5905.10|Broadway",
                "paris|NULL|NULL",
                "reused|7000.01|Uptown",
                "unknown|NULL|NULL",
            ],
            warehouse.Rows(
                "SELECT feed_station_id, trip_station_id, trip_station_label FROM core.dock_named_station ORDER BY 1"
            )
        );
    }

    [Fact]
    public void LostDepartures_ValueEmptyTimeAtTheRateOfLikeHoursWithBikes()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "trips.csv",
            New([
                .. Departures("2024-06-03", count: 2),
                .. Departures("2024-06-04", count: 4),
                .. Departures("2024-06-05", count: 1),
                .. Departures("2024-06-06", count: 9),
                .. Departures("2024-06-08", count: 7),
                .. Departures("2024-07-01", count: 1),
                .. Departures("2024-08-01", count: 9),
                .. Departures("2024-08-02", count: 1),
            ])
        );
        warehouse.Transform();
        warehouse.LoadSnapshot("2024-06-03 12:00", new StationInformation("a", Broadway.Id, Broadway.Name));

        // June's working days with bikes had 3 departures on average, so half an hour loses 1.5. The 6th is unrecorded.
        RecordMorning(warehouse, "2024-06-03", Stocked("a"), Stocked("a"));
        RecordMorning(warehouse, "2024-06-04", Stocked("a"), Stocked("a"));
        RecordMorning(warehouse, "2024-06-05", Stocked("a"), Empty("a"));

        // No trip file covers the 7th, and the Saturday has no like hour.
        RecordMorning(warehouse, "2024-06-07", Empty("a"), Empty("a"));
        RecordMorning(warehouse, "2024-06-08", Empty("a"), Stocked("a"));

        // July has no like hour of its own, so its hour loses the 5 of all months. August's half hour loses 4.5.
        RecordMorning(warehouse, "2024-07-01", Empty("a"), Empty("a"));
        RecordMorning(warehouse, "2024-08-01", Stocked("a"), Stocked("a"));
        RecordMorning(warehouse, "2024-08-02", Empty("a"), Stocked("a"));
        warehouse.Transform();

        Assert.Equal(
            ["Broadway|2.5|0.5|11"],
            warehouse.Rows(
                "SELECT station_name, empty_hours, unrated_hours, lost_departures FROM answers.bike_lost_departures"
            )
        );
    }

    private static IEnumerable<Trip> Departures(string day, int count) =>
        Enumerable.Range(0, count).Select(minute => new Trip($"{day} 08:{minute:00}", Broadway));

    /// <summary>Records the two halves of the hour from 08:00 in New York.</summary>
    private static void RecordMorning(TestWarehouse warehouse, string day, StationStatus first, StationStatus second)
    {
        warehouse.LoadSnapshot($"{day} 12:00", first);
        warehouse.LoadSnapshot($"{day} 12:30", second);
        warehouse.LoadSnapshot($"{day} 13:00", second);
    }
}
