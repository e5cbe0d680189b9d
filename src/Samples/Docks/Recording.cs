namespace Warehouse.Samples.Docks;

/// <summary>
/// Chooses the moments at which the live feed was recorded. The recording ends on the period's last afternoon, and has
/// one gap. More rows make it longer, up to a year or the whole period, and then more frequent, up to every 5 minutes.
/// </summary>
internal static class Recording
{
    /// <summary>Each snapshot is a file to load, so there are few. The default rows give about nine days.</summary>
    private const int RowsForEachSnapshot = 460;

    private const int FewestSnapshots = 12;
    private const int FewestInHour = 2;
    private const int MostInHour = 12;
    private const int HoursInYear = 365 * 24;

    /// <summary>The evening rush follows this hour, so the hours to forecast differ from the last snapshot.</summary>
    private const int LastHourOfDay = 15;

    /// <summary>This is long enough for the warehouse to count it as unknown time.</summary>
    private const int GapHours = 3;

    private const int MostSecondsLate = 50;

    public static IEnumerable<Snapshot> Of(City city)
    {
        var period = city.Months.SelectMany(city.HoursIn).ToArray();
        var lastHour = Array.FindLastIndex(period, hour => hour.Local.Hour == LastHourOfDay);
        var available = period.Take(lastHour + 1).TakeLast(HoursInYear).ToArray();

        var wanted = Math.Max(FewestSnapshots, city.Rows / RowsForEachSnapshot);
        var inHour = (int)Math.Clamp(wanted / available.Length, FewestInHour, MostInHour);
        var hourCount = (int)Math.Min(available.Length, (wanted / inHour) + GapHours);
        var hours = available.TakeLast(hourCount).ToList();
        hours.RemoveRange(index: hourCount / 5, GapHours);

        return hours.SelectMany(hour => SnapshotsIn(city, hour, inHour));
    }

    private static IEnumerable<Snapshot> SnapshotsIn(City city, CityHour hour, int count)
    {
        const int secondsInHour = 3600;
        var random = city.RandomFor("dock snapshots", hour.Utc.Ticks);
        for (var place = 0; place < count; place++)
        {
            var seconds = (place * secondsInHour / count) + random.Below(MostSecondsLate);
            yield return new Snapshot(hour, TimeSpan.FromSeconds(seconds));
        }
    }
}
