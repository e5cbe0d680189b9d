using static Warehouse.EndToEnd.Docks.FeedFiles;

namespace Warehouse.EndToEnd.Docks;

public sealed class EmbeddedDockOutageTests() : DockOutageTests(EngineKind.Embedded);

public sealed class ServerDockOutageTests() : DockOutageTests(EngineKind.Server);

/// <summary>Where outages begin and end. Snapshots are given in UTC, which is four hours ahead in summer.</summary>
public abstract class DockOutageTests(EngineKind kind)
{
    private const string Outages = """
        SELECT feed_station_id, kind,
            CAST(CAST(from_at AS time(0)) AS varchar(5)), CAST(CAST(until_at AS time(0)) AS varchar(5)),
            outage_minutes, ended_by
        FROM answers.bike_outages
        ORDER BY feed_station_id, from_utc
        """;

    private const string Days = "SELECT calendar_on, snapshots, unknown_hours FROM answers.dock_recording_by_day";

    [Fact]
    public void Outage_EndsAtTheNextSnapshotInWhichTheStationIsNotSo_OrAtTheNewest()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot("2024-06-03 14:00", Empty("a"), Empty("absent"), Empty("closed"));
        warehouse.LoadSnapshot("2024-06-03 15:00", Full("a"), Empty("closed") with { IsRenting = false });
        warehouse.LoadSnapshot("2024-06-03 15:30", Full("a"), Empty("absent"), Stocked("closed"));
        warehouse.LoadSnapshot("2024-06-03 17:00", Stocked("a"), Empty("absent"), Full("closed"));
        warehouse.Transform();

        Assert.Equal(
            [
                "a|empty|10:00|11:00|60|recovery",
                "a|full|11:00|13:00|120|recovery",
                "absent|empty|10:00|11:00|60|recovery",
                "absent|empty|11:30|13:00|90|newest",
                "closed|empty|10:00|11:00|60|recovery",
                "closed|full|13:00|13:00|0|newest",
            ],
            warehouse.Rows(Outages)
        );
        Assert.Equal(
            ["empty|4|1|4.5", "full|2|1|2"],
            warehouse.Rows(
                "SELECT kind, outages, outages_over_an_hour, outage_hours FROM answers.bike_outage_totals ORDER BY 1"
            )
        );
        Assert.Equal(
            ["2|1|2.5|75|90"],
            warehouse.Rows(
                """
                SELECT outages, outages_over_an_hour, outage_hours, mean_minutes, longest_minutes
                FROM answers.bike_outages_by_station
                WHERE feed_station_id = 'absent'
                """
            )
        );
        Assert.Equal(
            ["absent|empty|2024-06-03 11:30:00|90", "closed|full|2024-06-03 13:00:00|0"],
            warehouse.Rows(
                "SELECT feed_station_id, kind, since_at, outage_minutes FROM answers.bike_stations_out_now ORDER BY 1"
            )
        );
    }

    [Fact]
    public void Gap_OfOverTwoHours_SplitsAnOutageUntilASnapshotFillsIt()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot("2024-06-03 10:00", Empty("a"));
        warehouse.LoadSnapshot("2024-06-03 12:00", Empty("a"));
        warehouse.LoadSnapshot("2024-06-03 14:01", Empty("a"));
        warehouse.LoadSnapshot("2024-06-03 15:00", Empty("a"));
        warehouse.Transform();
        warehouse.LoadSnapshot("2024-06-03 16:00", Stocked("a"));
        warehouse.Transform();
        string[] split = ["a|empty|06:00|08:00|120|gap", "a|empty|10:01|12:00|119|recovery"];
        Assert.Equal(split, warehouse.Rows(Outages));

        var filler = warehouse.LoadSnapshot("2024-06-03 13:00", Empty("a"));
        warehouse.Transform();
        Assert.Equal(["a|empty|06:00|12:00|360|recovery"], warehouse.Rows(Outages));
        Assert.Equal(["2024-06-03|6|0"], warehouse.Rows(Days));
        Assert.Equal(["6|21600"], warehouse.Rows("SELECT COUNT(*), SUM(empty_seconds) FROM core.dock_station_hour"));

        warehouse.Unload(filler);
        warehouse.Transform();
        Assert.Equal(split, warehouse.Rows(Outages));
        Assert.Equal(["4|14340"], warehouse.Rows("SELECT COUNT(*), SUM(empty_seconds) FROM core.dock_station_hour"));
    }

    [Fact]
    public void Snapshot_BeforeTheFirstOrInsideAnOutageOrUnloadedAtTheEnd_MovesItsEnds()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot("2024-06-03 11:00", Full("a"));
        warehouse.LoadSnapshot("2024-06-03 12:00", Full("a"));
        warehouse.LoadSnapshot("2024-06-03 13:00", Full("a"));
        var newest = warehouse.LoadSnapshot("2024-06-03 14:00", Stocked("a"));
        warehouse.Transform();

        warehouse.LoadSnapshot("2024-06-03 10:00", Full("a"));
        warehouse.Transform();
        Assert.Equal(["a|full|06:00|10:00|240|recovery"], warehouse.Rows(Outages));

        warehouse.LoadSnapshot("2024-06-03 11:30", Stocked("a"));
        warehouse.Transform();
        warehouse.Unload(newest);
        warehouse.Transform();
        Assert.Equal(["a|full|06:00|07:30|90|recovery", "a|full|08:00|09:00|60|newest"], warehouse.Rows(Outages));
    }

    [Fact]
    public void ClockChange_KeepsTrueLengths_AndNewYorksHours()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot("2024-03-10 06:30", Empty("spring"));
        warehouse.LoadSnapshot("2024-03-10 08:00", Stocked("spring"));
        warehouse.LoadSnapshot("2024-11-03 05:40", Empty("autumn"));
        warehouse.LoadSnapshot("2024-11-03 06:10", Stocked("autumn"));
        warehouse.LoadSnapshot("2024-11-04 05:10", Stocked("autumn"));
        warehouse.Transform();

        Assert.Equal(
            ["autumn|empty|01:40|01:10|30|recovery", "spring|empty|01:30|04:00|90|recovery"],
            warehouse.Rows(Outages)
        );
        Assert.Equal(
            ["0|1", "1|3", "4|1"],
            warehouse.Rows("SELECT hour, readings FROM answers.bike_availability_by_hour ORDER BY hour")
        );
        Assert.Equal(
            ["1|1800", "3|3600", "1|1200", "1|600"],
            warehouse.Rows(
                "SELECT DATEPART(hour, hour_start), empty_seconds FROM core.dock_station_hour ORDER BY hour_utc"
            )
        );

        // The day in autumn has 25 hours, of which half an hour is known.
        Assert.Equal(
            ["2024-03-10|2|20", "2024-03-11|0|24", "2024-11-03|2|24.5"],
            warehouse.Rows(Days + " WHERE calendar_on IN ('2024-03-10', '2024-03-11', '2024-11-03') ORDER BY 1")
        );
    }
}
