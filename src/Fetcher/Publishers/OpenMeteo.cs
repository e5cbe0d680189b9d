using Warehouse.Database;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Publishers;

/// <summary>
/// Downloads Open-Meteo's hourly weather: a JSON file for each observed month, and one for each issue of the forecast.
/// </summary>
internal sealed class OpenMeteo(FetchContext context, DownloadFolder folder)
    : Publisher(new(context, new() { IsCompressed = true, LimitLasts = LimitLasts }))
{
    private const string Measures =
        "temperature_2m,apparent_temperature,precipitation,rain,snowfall,"
        + "relative_humidity_2m,wind_speed_10m,cloud_cover,weather_code";

    /// <summary>The forecast's rain leaves out showers, so they are asked for too.</summary>
    private const string ForecastMeasures = Measures + ",visibility,showers";
    private const string Latitude = "40.71";
    private const string Longitude = "-74.01";
    private const int FirstYear = 1940;
    private const int MonthsToSettle = 3;
    private const int LagDays = 5;
    private const int ForecastDays = 14;

    /// <summary>The forecast starts this far back, to bridge the archive's lag.</summary>
    private const int PastDays = 10;

    /// <summary>
    /// The version of a month that was whole and three months old when it came. It is not asked for again.
    /// </summary>
    private const string Settled = "settled";

    private static readonly string[] WordsOfLongLimits = ["hour", "daily", "day", "month"];

    public override IEnumerable<FetchJob> Jobs(FetchRequest request) =>
        request.Series == PublishedSeries.Forecast
            ? [new(ForecastFiles.JobName, FetchForecast)]
            : request.Months(context.ThisMonth).Select(JobFor);

    private static string NameOf(DateTime month) => $"open-meteo-observed-{month.AsMonth()}.json";

    /// <summary>How long to wait at least, from the name of the rate limit that was passed.</summary>
    private static TimeSpan? LimitLasts(string reason)
    {
        if (reason.Contains("minute", StringComparison.OrdinalIgnoreCase))
        {
            return TimeSpan.FromMinutes(1);
        }

        var isLong = WordsOfLongLimits.Any(word => reason.Contains(word, StringComparison.OrdinalIgnoreCase));
        return isLong ? TimeSpan.FromHours(1) : null;
    }

    private FetchJob JobFor(DateTime month) =>
        month.Year < FirstYear
            ? FetchJob.Known(FetchResult.BeforeFirst(month))
            : new(NameOf(month), () => FetchObserved(month));

    private FetchResult FetchObserved(DateTime month)
    {
        var name = NameOf(month);
        var newest = context.UtcNow.Date.AddDays(-LagDays);
        if (month > newest)
        {
            return FetchResult.NotPublished(month);
        }

        if (folder.FileReceipt(name)?.Version == Settled)
        {
            return folder.Unchanged(name);
        }

        // New York's month ends some hours into the next one in GMT.
        var next = month.AddMonths(1);
        var lastDay = next < newest ? next : newest;
        var endpoint = context.Settings.Urls.OpenMeteoArchive;
        var hours = GetHours(endpoint, Measures, month, lastDay).Where(hour => IsInLocalMonth(hour, month));
        var known = hours.WithValues();
        if (known.Times.Count > 0)
        {
            var isSettled = known.Times.Count == hours.Times.Count && next.AddMonths(MonthsToSettle) <= newest;
            return Keep(name, known, isSettled ? Settled : null);
        }

        if (month >= context.ThisMonth.AddMonths(-1))
        {
            return FetchResult.NotPublished(month);
        }

        throw new FetchException(
            $"{endpoint} has no values for {month.AsMonth()}, which should be published by now. "
                + "Run the command again later."
        );
    }

    private static bool IsInLocalMonth(DateTime utc, DateTime month)
    {
        var local = NewYorkTime.FromUtc(utc);
        return local >= month && local < month.AddMonths(1);
    }

    private FetchResult FetchForecast()
    {
        var first = context.UtcNow.Date.AddDays(-PastDays);
        var last = context.UtcNow.Date.AddDays(ForecastDays);
        var endpoint = context.Settings.Urls.OpenMeteoForecast;
        var hours = GetHours(endpoint, ForecastMeasures, first, last).WithValues();
        if (hours.Times.Count == 0)
        {
            throw new FetchException($"{endpoint} has no values. Run the command again later.");
        }

        return new ForecastFiles(folder).Keep(hours, context.UtcNow);
    }

    /// <summary>Asks in GMT. For any other zone, the service gives the whole series the offset of today.</summary>
    private HourlySeries GetHours(string endpoint, string measures, DateTime firstDay, DateTime lastDay)
    {
        var address = Addresses.Build(
            endpoint,
            path: null,
            ("latitude", Latitude),
            ("longitude", Longitude),
            ("start_date", firstDay.AsDay()),
            ("end_date", lastDay.AsDay()),
            ("hourly", measures),
            ("timezone", "GMT")
        );
        return Http.GetBytes(address, body => ParseWholeDays(body, firstDay, lastDay));
    }

    private static HourlySeries ParseWholeDays(byte[] body, DateTime firstDay, DateTime lastDay)
    {
        var series = HourlySeries.Parse(body);
        var count = (int)(lastDay.AddDays(1) - firstDay).TotalHours;
        var expected = Enumerable.Range(0, count).Select(hour => firstDay.AddHours(hour));
        if (!series.Times.SequenceEqual(expected))
        {
            throw new BadAnswerException($"its {series.Times.Count} hours are not the {count} that were asked for");
        }

        return series;
    }

    private FetchResult Keep(string name, HourlySeries hours, string? version)
    {
        File.WriteAllText(folder.PartPath(name), hours.ToJson());
        return folder.Keep(name, version);
    }
}
