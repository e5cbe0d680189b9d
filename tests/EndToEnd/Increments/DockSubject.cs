using CsCheck;
using Warehouse.EndToEnd.Bikes;
using Warehouse.EndToEnd.Docks;

namespace Warehouse.EndToEnd.Increments;

/// <summary>Generates a feed's snapshots for the random histories, so that outages join, part and cross gaps.</summary>
internal static class DockSubject
{
    // Two neighbours are always within two hours, so one missing snapshot may or may not leave a gap.
    private static readonly Gen<string> Times = Gen.OneOf("10:00", "10:20", "11:50", "12:20", "14:20", "14:40", "16:00")
        .Select(time => $"2021-03-30 {time}");

    private static readonly Gen<string> Ids = Gen.OneOf("a", "b", "c", TripFiles.Grove.Id);

    public static Subject Create() =>
        new(
            "docks",
            Gen.Frequency((4, StatusFiles()), (1, StationFiles())),
            ["core.dock_snapshot", "core.dock_station"]
        )
        {
            Queries =
            [
                """
                    SELECT snapshot_utc, feed_station_id, trip_station_label, bikes_available, is_empty, is_full
                    FROM core.dock_status_history
                    """,
                """
                    SELECT station.feed_station_id, recorded.hour_utc, recorded.in_service_seconds,
                        recorded.empty_seconds, recorded.full_seconds
                    FROM core.dock_station_hour AS recorded
                    LEFT JOIN core.dock_station AS station ON station.feed_station_key = recorded.feed_station_key
                    """,
            ],
        };

    private static Gen<InputFile> StatusFiles()
    {
        var statuses =
            from id in Ids
            from bikes in Gen.OneOf(0, 0, 3)
            from docks in Gen.OneOf(0, 0, 3)
            from isRenting in Gen.OneOf(true, true, true, false)
            select new StationStatus(id, bikes, docks) { IsRenting = isRenting };
        return from number in Gen.Int[1, 7]
            from time in Times
            from stations in statuses.Array[2, 7]
            select new InputFile($"status-{number}.json", FeedFiles.Document(time, stations));
    }

    private static Gen<InputFile> StationFiles()
    {
        var descriptions =
            from id in Ids
            from dock in Gen.OneOf(TripFiles.Broadway, TripFiles.Sip)
            select new StationInformation(id, dock.Id, dock.Name);
        return from number in Gen.Int[1, 2]
            from time in Times
            from stations in descriptions.Array[1, 4]
            select new InputFile($"stations-{number}.json", FeedFiles.Document(time, stations));
    }
}
