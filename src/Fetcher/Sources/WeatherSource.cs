using Warehouse.Fetcher.Publishers;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Sources;

/// <summary>`fetch weather`: Open-Meteo's observed months, or its forecast.</summary>
internal sealed class WeatherSource : SourceDefinition
{
    public override PublishedSource Name => PublishedSource.Weather;

    public override IReadOnlyList<PublishedSeries> Series => [PublishedSeries.Observed, PublishedSeries.Forecast];

    public override bool IsMonthly(PublishedSeries? series) => series != PublishedSeries.Forecast;

    public override Publisher OpenPublisher(FetchContext context, DownloadFolder folder) =>
        new OpenMeteo(context, folder);
}
