using System.Text;

namespace Warehouse.Samples.Subway;

/// <summary>A made-up station: its text as the portal quotes it, and how many ride from it.</summary>
internal sealed class SubwayStation
{
    private static readonly string[] Boroughs = ["Manhattan", "Manhattan", "Brooklyn", "Queens", "Bronx"];

    /// <summary>Riders in each hour from midnight, relative to the station's size.</summary>
    private static readonly double[] WorkingDay =
    [
        0.12,
        0.06,
        0.04,
        0.04,
        0.1,
        0.35,
        0.9,
        1.9,
        2.3,
        1.4,
        1,
        0.95,
        1,
        1.1,
        1.35,
        1.7,
        1.9,
        2.3,
        1.7,
        1.1,
        0.8,
        0.65,
        0.5,
        0.3,
    ];

    /// <summary>The same for weekends and holidays.</summary>
    private static readonly double[] DayOff =
    [
        0.3,
        0.2,
        0.13,
        0.1,
        0.1,
        0.16,
        0.3,
        0.45,
        0.6,
        0.75,
        0.85,
        0.95,
        1.05,
        1.1,
        1.15,
        1.15,
        1.15,
        1.1,
        1,
        0.85,
        0.7,
        0.6,
        0.55,
        0.4,
    ];

    private readonly byte[][] namesByEntrance;
    private readonly byte[][] placesByEntrance;
    private readonly double size;
    private readonly double phase;

    /// <summary>
    /// The first station is large, and has a second entrance that is listed under another mode. The second is the tram.
    /// </summary>
    public SubwayStation(int number, SeededRandom random)
    {
        var isLarge = number == 0;
        var isTram = number == 1;
        var id = isTram ? "TRAM1" : $"{number + 1}";
        var mode = isTram ? "tram" : "subway";
        var secondMode = isLarge ? "staten_island_railway" : mode;
        var text = $"\"{id}\",\"Sample {number + 1} St (A,C)\",\"{Boroughs[number % Boroughs.Length]}\",";
        var land = Zones.Boroughs.Grid(Boroughs[number % Boroughs.Length]);
        var site = land[random.Below(land.Count)];
        var latitude = site.Y;
        var longitude = site.X + (0.001 * random.Fraction());
        namesByEntrance = [Bytes($"\"{mode}\",{text}"), Bytes($"\"{secondMode}\",{text}")];
        placesByEntrance = [Place(latitude, longitude), Place(latitude + (isLarge ? 0.0012 : 0), longitude)];
        size = isLarge ? 2500 : 300 + (900 * random.Fraction());
        phase = 2 * Math.PI * random.Fraction();
    }

    /// <summary>Mode, id, name and borough.</summary>
    public ReadOnlySpan<byte> NameFields(int entrance) => namesByEntrance[entrance];

    /// <summary>Latitude, longitude and georeference.</summary>
    public ReadOnlySpan<byte> PlaceFields(int entrance) => placesByEntrance[entrance];

    /// <summary>
    /// Follows the clock, the weather, the lockdown, and a cycle of the station's own that lasts some weeks.
    /// </summary>
    public double MeanRiders(CityHour hour)
    {
        var cycle = 1 + (0.15 * Math.Sin(phase + ((hour.Utc - DateTime.UnixEpoch).TotalDays / 6)));
        var weather = 1 - (0.08 * Math.Min(3, hour.Weather.PrecipitationMm));
        return size
            * (hour.IsDayOff ? DayOff : WorkingDay)[hour.Local.Hour]
            * cycle
            * weather
            * (hour.IsLockdown ? 0.15 : 1);
    }

    private static byte[] Place(double latitude, double longitude) =>
        Bytes($",\"{latitude:F6}\",\"{longitude:F6}\",\"POINT ({longitude:F6} {latitude:F6})\"");

    private static byte[] Bytes(FormattableString text) => Encoding.UTF8.GetBytes(FormattableString.Invariant(text));
}
