using System.Globalization;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Publishers;

/// <summary>
/// Saves each issue of the weather forecast as a file of its own, named for the time of issue in UTC. Open-Meteo does
/// not say when it made a forecast, so that time is the time of the download.
/// </summary>
internal sealed class ForecastFiles(DownloadFolder folder)
{
    /// <summary>What a failed download is called, as it has no time of issue.</summary>
    public const string JobName = "open-meteo-forecast.json";

    private const string NameFormat = "'open-meteo-forecast-'yyyyMMdd'T'HHmmss'Z.json'";

    /// <summary>Saves a new issue, unless the newest one in the folder says the same.</summary>
    public FetchResult Keep(HourlySeries hours, DateTime utcNow)
    {
        if (folder.FileNames().Max(IssuedAt) is not { } newest)
        {
            return Save(hours, utcNow);
        }

        var newestName = NameOf(newest);
        if (File.ReadAllText(folder.PathOf(newestName)) == hours.ToJson(issuedAt: newest))
        {
            return folder.Unchanged(newestName);
        }

        // A new issue comes after the last, even within the same second or after the clock was set back.
        var earliest = newest.AddSeconds(1);
        return Save(hours, utcNow > earliest ? utcNow : earliest);
    }

    private static string NameOf(DateTime issuedAt) => issuedAt.ToString(NameFormat, CultureInfo.InvariantCulture);

    private static DateTime? IssuedAt(string name) =>
        DateTime.TryParseExact(name, NameFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : null;

    /// <summary>
    /// The time is in the file too, or the loader would skip an issue that returns to an earlier one's values.
    /// </summary>
    private FetchResult Save(HourlySeries hours, DateTime issuedAt)
    {
        var name = NameOf(issuedAt);
        File.WriteAllText(folder.PartPath(name), hours.ToJson(issuedAt));
        return folder.Keep(name, version: null);
    }
}
