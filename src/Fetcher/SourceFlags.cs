using Warehouse.Database;

namespace Warehouse.Fetcher;

/// <summary>The help and the rules of the options of `fetch` that only one source takes.</summary>
internal static class SourceFlags
{
    public const string ForecastHelp =
        "For weather: save the forecast as it stands now. The same as --series forecast.";
    public const string UrlHelp =
        "For docks: the feed's gbfs.json. Default: WAREHOUSE_GBFS_URL, else the settings', else Citi Bike's.";
    public const string EveryHelp =
        "For docks: keep taking snapshots at this interval, such as 30s, 5m or 1h, until stopped.";

    /// <summary>The series that --forecast stands for.</summary>
    /// <param name="series">What --series says, if it is given too.</param>
    public static string ForecastSeriesOf(string source, string? series)
    {
        if (!FetchRequest.NameOf(PublishedSource.Weather).Equals(source, StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException("--forecast is only for weather. Run: warehouse fetch weather --forecast");
        }

        var forecast = FetchRequest.NameOf(PublishedSeries.Forecast);
        if (series is not null && !forecast.Equals(series, StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException("--forecast and --series ask for different things. Give one of them.");
        }

        return forecast;
    }

    public static void RequireLiveFeed(FetchRequest request)
    {
        if (request.Source != PublishedSource.Docks)
        {
            throw new UsageException("--url and --every are only for docks. Run: warehouse fetch docks --every 5m");
        }
    }
}
