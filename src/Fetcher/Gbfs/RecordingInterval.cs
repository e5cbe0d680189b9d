using System.Globalization;
using System.Text.RegularExpressions;
using Warehouse.Database;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>Reads the value of --every, such as 30s, 5m or 1h.</summary>
internal static partial class RecordingInterval
{
    private static readonly TimeSpan Longest = TimeSpan.FromHours(24);

    public static TimeSpan Parse(string text)
    {
        var match = NumberAndUnit().Match(text);
        var interval = match.Success ? LengthOf(match) : TimeSpan.Zero;
        if (interval == TimeSpan.Zero || interval > Longest)
        {
            throw new UsageException(
                $"--every takes a time from 1s to 24h, such as 30s, 5m or 1h, not {text.Quoted()}."
            );
        }

        return interval;
    }

    private static TimeSpan LengthOf(Match match)
    {
        var number = int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
        return match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "S" => TimeSpan.FromSeconds(number),
            "M" => TimeSpan.FromMinutes(number),
            _ => TimeSpan.FromHours(number),
        };
    }

    [GeneratedRegex("^(?<number>[0-9]{1,6})(?<unit>[smh])$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberAndUnit();
}
