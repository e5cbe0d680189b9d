using System.Text.Json;
using Warehouse.Database;

namespace Warehouse.EndToEnd.Docks;

/// <summary>Small station_status snapshots for the tests of the risk models. Every station has ten docks.</summary>
internal static class RiskFeed
{
    public const int Capacity = 10;

    /// <summary>Loads one snapshot, in which the stations s0, s1 and so on have these bikes. Null is closed.</summary>
    public static int LoadSnapshot(this TestWarehouse warehouse, DateTime utc, params int?[] bikes)
    {
        var stations = bikes.Select(
            (count, station) =>
                new
                {
                    station_id = $"s{station}",
                    num_bikes_available = count ?? 0,
                    num_docks_available = Capacity - (count ?? 0),
                    is_installed = 1,
                    is_renting = count is null ? 0 : 1,
                    is_returning = 1,
                    last_reported = SecondsOf(utc),
                }
        );
        return warehouse.Load($"{SecondsOf(utc)}_status.json", Document(utc, stations));
    }

    /// <summary>Loads the stations' descriptions. They stand in a line, a hundredth of a degree apart.</summary>
    public static void LoadStations(this TestWarehouse warehouse, DateTime utc, int count)
    {
        var stations = Enumerable
            .Range(0, count)
            .Select(station => new
            {
                station_id = $"s{station}",
                name = $"Street {station}",
                lat = 40.7 + (station / 100.0),
                lon = -74.0,
                capacity = Capacity,
            });
        warehouse.Load($"{SecondsOf(utc)}_stations.json", Document(utc, stations));
    }

    /// <summary>
    /// Stages a snapshot every 20 minutes, in which each station empties and fills once a day. They all go under one
    /// load, because hundreds of files would be slow.
    /// </summary>
    public static void StageDailyTides(this TestWarehouse warehouse, DateTime fromUtc, int days, int stations)
    {
        var loadId = warehouse.LoadSnapshot(fromUtc, Tide(fromUtc, stations));
        var times = Enumerable.Range(1, days * 72).Select(step => fromUtc.AddMinutes(20 * step));
        var lines = times.SelectMany(utc => Tide(utc, stations).Select((bikes, station) => (utc, bikes, station)));
        warehouse.Session.Insert(
            "staging.dock_status",
            [
                "load_id",
                "line_number",
                "snapshot_utc",
                "feed_station_id",
                "bikes_available",
                "docks_available",
                "is_installed",
                "is_renting",
            ],
            lines.Select(
                (line, index) =>
                    new object[]
                    {
                        loadId,
                        (long)stations + index + 1,
                        line.utc,
                        $"s{line.station}",
                        line.bikes,
                        Capacity - line.bikes,
                        true,
                        true,
                    }
            )
        );
    }

    /// <summary>The bikes of each station at a time. A station's day runs two hours after the one before.</summary>
    public static int?[] Tide(DateTime utc, int stations) =>
        [
            .. Enumerable
                .Range(0, stations)
                .Select(station => Math.Sin((utc.TimeOfDay.TotalHours - (2 * station)) * Math.PI / 12))
                .Select(level => (int?)Math.Clamp(Math.Round(5 + (7 * level)), 0, Capacity)),
        ];

    private static long SecondsOf(DateTime utc) => (long)(utc - DateTime.UnixEpoch).TotalSeconds;

    private static string Document(DateTime utc, IEnumerable<object> stations) =>
        JsonSerializer.Serialize(
            new
            {
                last_updated = SecondsOf(utc),
                ttl = 60,
                data = new { stations },
            }
        );
}
