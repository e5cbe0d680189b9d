using System.Globalization;

namespace Warehouse.Loader.Values;

/// <summary>Reads a time that is written as one number. The number's size tells its unit.</summary>
internal static class NumericTime
{
    /// <summary>The serial numbers of 1950 and of 2064. Outside them, a number is more likely something else.</summary>
    private const double FirstSerial = 18_264;
    private const double LastSerial = 60_000;

    /// <summary>With fewer decimal places than this, a serial number cannot give milliseconds.</summary>
    private const int PlacesOfAMillisecond = 9;

    /// <summary>These bounds keep 202301100800 and 2023011008, which are dates, from passing for Unix times.</summary>
    private static readonly DateTime FirstUnixTime = new(1990, 1, 1);
    private static readonly DateTime LastUnixTime = DateTime.UtcNow.AddYears(2);

    private static readonly double FirstUnixSecond = (FirstUnixTime - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>The decimal places of a tick in seconds, milliseconds, microseconds and nanoseconds.</summary>
    private static ReadOnlySpan<int> TickScales => [7, 4, 1, -2];

    /// <summary>Seconds, milliseconds, microseconds or nanoseconds since 1970, which claim to be UTC.</summary>
    public static bool TryUnix(Number number, out WrittenTime time)
    {
        var least = (FirstUnixTime - DateTime.UnixEpoch).Ticks;
        var most = (LastUnixTime - DateTime.UnixEpoch).Ticks;
        foreach (var scale in TickScales)
        {
            if (number.TryGetScaled(scale, out var ticks, out _) && ticks >= least && ticks <= most)
            {
                time = new(DateTime.UnixEpoch.AddTicks(ticks), TimeSpan.Zero, HasTimeOfDay: true);
                return true;
            }
        }

        time = default;
        return false;
    }

    /// <summary>A number too small for a Unix time, such as the 0 or 86400 that feeds write for "never".</summary>
    public static bool MeansNever(ReadOnlySpan<byte> field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
        && seconds < FirstUnixSecond;

    /// <summary>A spreadsheet's count of days since the end of 1899, with the time of day as a fraction.</summary>
    public static bool TrySerial(Number number, out WrittenTime time)
    {
        time = default;
        if (!number.TryGetDouble(out var days) || days is < FirstSerial or > LastSerial)
        {
            return false;
        }

        var step = -number.Exponent < PlacesOfAMillisecond ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond;
        var ticks = (long)Math.Round(days * TimeSpan.TicksPerDay / step) * step;
        time = new(DateTime.FromOADate(0).AddTicks(ticks), Offset: null, HasTimeOfDay: !double.IsInteger(days));
        return true;
    }
}
