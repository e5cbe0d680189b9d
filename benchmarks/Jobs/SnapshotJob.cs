using System.Text.Json;
using Warehouse.Benchmarks.Measuring;
using Warehouse.Benchmarks.References;

namespace Warehouse.Benchmarks.Jobs;

/// <summary>
/// Times `run` on one more snapshot of the live docks, behind a year of snapshots and behind nine days. One day is
/// loaded from files, and the others are copies of it made in SQL.
/// </summary>
internal sealed class SnapshotJob(Lab lab)
{
    private const int StationsAtFullScale = 2200;
    private const int SecondsApart = 300;
    private const int SnapshotsInDay = 24 * 3600 / SecondsApart;
    private const int DaysInYear = 365;
    private const int Capacity = 20;

    /// <summary>Enough for the models to train, so that both sides give new risks.</summary>
    private const int FewDays = 9;

    private static readonly DateTimeOffset Start = new(2023, 1, 1, 5, 0, 0, TimeSpan.Zero);

    private readonly int stations = (int)Math.Max(1, lab.Scaled(StationsAtFullScale));

    public void Run()
    {
        Directory.CreateDirectory(lab.PathOf("day"));
        WriteFeed("day/stations.json", number: 0, Information);
        foreach (var number in Enumerable.Range(0, SnapshotsInDay))
        {
            WriteStatus("day", number);
        }

        lab.Tool("load", "day");
        lab.Compare(
            $"`run` on one more snapshot of {stations:N0} stations, behind {DaysInYear * SnapshotsInDay:N0}",
            OneMoreBehind(DaysInYear),
            $"behind {FewDays * SnapshotsInDay:N0}",
            OneMoreBehind(FewDays),
            target: 1.1
        );
    }

    private static long UnixSecondsOf(int number) => Start.ToUnixTimeSeconds() + ((long)number * SecondsApart);

    private static object Information(int station) =>
        new
        {
            station_id = $"s{station}",
            name = $"Station {station}",
            lat = 40.7 + (station / 10_000.0),
            lon = -74.0,
            capacity = Capacity,
        };

    /// <summary>Each station fills and empties once a day, at its own hours.</summary>
    private static object Status(int station, int number)
    {
        var tide = Math.Sin((2 * Math.PI * number / SnapshotsInDay) + station);
        var bikes = (int)Math.Clamp(Capacity * (0.5 + (0.55 * tide)), 0, Capacity);
        return new
        {
            station_id = $"s{station}",
            num_bikes_available = bikes,
            num_docks_available = Capacity - bikes,
            is_installed = 1,
            is_renting = 1,
            is_returning = 1,
        };
    }

    /// <summary>Builds a warehouse of so many days, and returns what adds the next snapshot to it.</summary>
    private Func<Measurement> OneMoreBehind(int days)
    {
        var warehouse = $"{days}-days.duckdb";
        string[] run = ["run", "--report", $"{days}-days.html"];
        lab.Save(warehouse);
        DuckDb.Run(lab.PathOf(warehouse), $"SET VARIABLE days = {days};\n{DuckDb.Script("repeat_dock_day.sql")}");
        lab.ToolOn(warehouse, run);

        var next = days * SnapshotsInDay;
        return () =>
        {
            var measured = lab.ToolOn(warehouse, [.. run, WriteStatus(".", next)]);
            next++;
            return measured;
        };
    }

    private string WriteStatus(string folder, int number) =>
        WriteFeed($"{folder}/{UnixSecondsOf(number)}_status.json", number, station => Status(station, number));

    private string WriteFeed(string path, int number, Func<int, object> describe)
    {
        var feed = new
        {
            last_updated = UnixSecondsOf(number),
            ttl = SecondsApart,
            data = new { stations = Enumerable.Range(0, stations).Select(describe) },
        };
        File.WriteAllText(lab.PathOf(path), JsonSerializer.Serialize(feed));
        return path;
    }
}
