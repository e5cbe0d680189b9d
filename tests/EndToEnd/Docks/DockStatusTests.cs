using static Warehouse.EndToEnd.Docks.FeedFiles;

namespace Warehouse.EndToEnd.Docks;

public sealed class EmbeddedDockStatusTests() : DockStatusTests(EngineKind.Embedded);

public sealed class ServerDockStatusTests() : DockStatusTests(EngineKind.Server);

/// <summary>What a snapshot says of each station, which copy counts, and the checks on those facts.</summary>
public abstract class DockStatusTests(EngineKind kind)
{
    private const string Noon = "2024-03-12 16:00";
    private const string States = "SELECT feed_station_id, state FROM answers.dock_stations_now ORDER BY 1";
    private const string Outcomes = "SELECT load_id, outcome, row_count FROM meta.load_outcome ORDER BY 1, 2";

    [Fact]
    public void Reading_IsInstalledAndRenting_AndAMissingCountIsNotZero()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot(
            Noon,
            Empty("a"),
            Full("b"),
            new StationStatus("c", NumBikesAvailable: 0, NumDocksAvailable: 0),
            new StationStatus("d", NumBikesAvailable: 3, NumDocksAvailable: null),
            Empty("e") with
            {
                IsRenting = false,
            },
            Full("f") with
            {
                IsInstalled = false,
            },
            Empty("g")
        );

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(
            ["12|5|60|40"],
            warehouse.Rows("SELECT hour, readings, empty_pct, full_pct FROM answers.bike_availability_by_hour")
        );
        Assert.Equal(
            ["a|empty", "b|full", "c|empty", "d|available", "e|out of service", "f|out of service", "g|empty"],
            warehouse.Rows(States)
        );
        Assert.Equal(
            ["a|empty", "b|full", "c|empty", "c|full", "g|empty"],
            warehouse.Rows("SELECT station_name, kind FROM answers.bike_stations_out_now ORDER BY 1, 2")
        );
    }

    [Fact]
    public void Snapshot_InTwoFiles_CountsOnceFromTheFullerAndSurvivesAnUnload()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var whole = warehouse.LoadSnapshot(Noon, Empty("a"), Full("b"));
        warehouse.Transform();
        var part = warehouse.LoadSnapshot(Noon, Stocked("a"));

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(["a|empty", "b|full"], warehouse.Rows(States));
        Assert.Equal([$"{whole}|kept|2", $"{part}|duplicate|1"], warehouse.Rows(Outcomes));

        warehouse.Unload(whole);

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(["a|available"], warehouse.Rows(States));
        Assert.Equal([$"{part}|kept|1"], warehouse.Rows(Outcomes));
        Assert.Equal(["a"], warehouse.Rows("SELECT feed_station_id FROM core.dock_station"));
        Assert.Empty(warehouse.Rows("SELECT kind FROM core.dock_outage"));
    }

    [Fact]
    public void Line_RepeatedOrOutsideTheCalendar_IsLeftOutUnderANamedOutcome()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var reportedLater = Full("a") with { LastReported = 1_710_000_000 };
        var status = warehouse.LoadSnapshot(Noon, Empty("a"), reportedLater, Stocked("a"), Stocked("A"));
        var station = new StationInformation("a", "1.10", "First");
        var list = warehouse.LoadSnapshot(Noon, station, station);
        var tooEarly = warehouse.LoadSnapshot("1999-06-01 00:00", Empty("a"));

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(
            ["A|available", "First|full"],
            warehouse.Rows("SELECT station_name, state FROM answers.dock_stations_now ORDER BY 1")
        );
        Assert.Equal(
            [
                $"{status}|duplicate|2",
                $"{status}|kept|2",
                $"{list}|duplicate|1",
                $"{list}|kept|1",
                $"{tooEarly}|outside_calendar|1",
            ],
            warehouse.Rows(Outcomes)
        );
    }

    [Fact]
    public void Station_TakesItsNewestDescription_WhateverIsLoadedOrUnloaded()
    {
        const string Names = "SELECT feed_station_id, station_name FROM core.dock_station ORDER BY 1";
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot(Noon, Empty("a"));
        warehouse.Transform();
        Assert.Equal(["a|NULL"], warehouse.Rows(Names));

        var newer = warehouse.LoadSnapshot<StationInformation>(Noon, new("a", "1", "New"), new("b", "2", "Planned"));
        warehouse.Transform();
        warehouse.LoadSnapshot("2024-03-01 16:00", new StationInformation("a", "1", "Old"));
        warehouse.Transform();
        Assert.Equal(["a|New", "b|Planned"], warehouse.Rows(Names));

        warehouse.Unload(newer);
        warehouse.Transform();
        Assert.Equal(["a|Old"], warehouse.Rows(Names));
        Assert.Equal(
            ["2024-03-12 12:00:00|Old|0"],
            warehouse.Rows("SELECT snapshot_at, station_name, bikes_available FROM core.dock_status_history")
        );
    }

    [Fact]
    public void Checks_FactsThatAreLostOrDoubled_Block()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot(Noon, Empty("a"), Full("b"));
        warehouse.Transform();

        warehouse.Session.Execute("DELETE FROM core.dock_outage WHERE kind = 'full';");
        Assert.Equal(["dock_newest_snapshot|1"], warehouse.FailedChecks());

        warehouse.Session.Execute(
            """
            UPDATE core.dock_snapshot SET stations = 3;
            INSERT INTO core.dock_status SELECT * FROM core.dock_status WHERE is_empty = 1;
            """
        );
        Assert.Equal(["dock_keys|1", "dock_newest_snapshot|1", "dock_outcomes|1"], warehouse.FailedChecks());
    }

    [Fact]
    public void Recording_ThatHasStopped_Warns()
    {
        const string Warnings = "SELECT failing_rows FROM meta.check_result WHERE name LIKE '%sources_are_fresh'";
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadSnapshot($"{DateTime.UtcNow.AddDays(-3):s}", Empty("a"));
        warehouse.Transform();

        warehouse.Check();

        Assert.Equal(["1"], warehouse.Rows(Warnings));
    }
}
