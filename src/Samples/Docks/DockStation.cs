using Warehouse.Samples.Bikes;

namespace Warehouse.Samples.Docks;

/// <summary>
/// One bike station as the live feed sees it, and how many bikes it has at any moment. Commuters fill the downtown
/// stations by day and the others by night, chance moves the level slowly, and on some days a crew evens it out.
/// The count depends only on the moment, so snapshots can be written in any order.
/// </summary>
internal sealed class DockStation
{
    private const int FewestDocks = 14;
    private const int MostExtraDocks = 18;

    // A level is the share of the docks that hold a bike. At 0 or below the station is empty, and from 1 it is full.
    private const double HalfFull = 0.5;
    private const double DriftSpread = 0.14;
    private const double NoiseSpread = 0.03;

    private readonly City city;
    private readonly double nightLevel;
    private readonly double dayLevel;

    public DockStation(City city, BikeStation station)
    {
        this.city = city;
        Station = station;

        var random = city.RandomFor("dock stations", station.Index);
        FeedId = Guid.Parse($"{random.Bits():x16}{random.Bits():x16}").ToString();
        Capacity = FewestDocks + random.Below(MostExtraDocks);

        var low = -0.15 + (0.3 * random.Fraction());
        var high = 0.85 + (0.3 * random.Fraction());
        nightLevel = station.IsDowntown ? low : high;
        dayLevel = station.IsDowntown ? high : low;
    }

    public BikeStation Station { get; }

    /// <summary>The feed's own id, which no trip file has.</summary>
    public string FeedId { get; }

    public int Capacity { get; }

    public int BikesAt(Snapshot snapshot)
    {
        var noise = NoiseSpread * RandomFor("dock noise", snapshot.UnixSeconds).Normal();
        var leftAlone = double.Lerp(nightLevel, dayLevel, ShareAway(snapshot)) + Drift(snapshot) + noise;
        var level = double.Lerp(leftAlone, HalfFull, CrewEffect(snapshot));
        return (int)Math.Round(Capacity * Math.Clamp(level, 0, 1));
    }

    /// <summary>The share of the commuters who have gone downtown and not yet come back.</summary>
    private static double ShareAway(Snapshot snapshot)
    {
        const double shareOnDayOff = 0.5;
        var clock = snapshot.Local.TimeOfDay.TotalHours;
        var away = Ramp(clock, from: 6.5, to: 9.5) - Ramp(clock, from: 16.5, to: 19.5);
        return snapshot.Hour.IsDayOff ? shareOnDayOff * away : away;
    }

    /// <summary>Rises evenly from 0 to 1 between two values.</summary>
    private static double Ramp(double value, double from, double to) => Math.Clamp((value - from) / (to - from), 0, 1);

    /// <summary>A random amount that is drawn every few hours, and moves evenly from one draw to the next.</summary>
    private double Drift(Snapshot snapshot)
    {
        const int secondsBetweenDraws = 4 * 3600;
        var draw = Math.DivRem(snapshot.UnixSeconds, secondsBetweenDraws, out var secondsSinceDraw);
        var before = RandomFor("dock drift", draw).Normal();
        var after = RandomFor("dock drift", draw + 1).Normal();
        return DriftSpread * double.Lerp(before, after, (double)secondsSinceDraw / secondsBetweenDraws);
    }

    /// <summary>This is 1 when a crew has just left the station half full, and fades to 0 over some hours.</summary>
    private double CrewEffect(Snapshot snapshot)
    {
        const double chanceOfVisit = 0.2;
        const int earliestHour = 10;
        const int shiftHours = 5;
        const int fadingHours = 6;

        var random = RandomFor("dock crews", DateOnly.FromDateTime(snapshot.Local).DayNumber);
        var isVisited = random.Chance(chanceOfVisit);
        var visit = earliestHour + (shiftHours * random.Fraction());
        var clock = snapshot.Local.TimeOfDay.TotalHours;
        return isVisited && clock >= visit ? 1 - Ramp(clock, from: visit, to: visit + fadingHours) : 0;
    }

    /// <summary>The station's index goes in the high bits of the key, and the time in the low ones.</summary>
    private SeededRandom RandomFor(string purpose, long time) =>
        city.RandomFor(purpose, ((long)Station.Index << 40) + time);
}
