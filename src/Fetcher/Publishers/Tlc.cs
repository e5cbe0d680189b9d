using System.Net;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Publishers;

/// <summary>The Taxi and Limousine Commission's files: Parquet by series and month, and the list of zones.</summary>
internal sealed class Tlc(FetchContext context, DownloadFolder folder) : Publisher(new(context, new()))
{
    private const string ZonesFile = "taxi_zone_lookup.csv";
    private const string ShapesFile = "taxi_zones.zip";

    /// <summary>
    /// The lag is about two months. A missing month and a wrong path get the same answer, so only age tells them apart.
    /// </summary>
    private const int LongestLagMonths = 4;

    public override IEnumerable<FetchJob> Jobs(FetchRequest request) =>
        request.Source switch
        {
            PublishedSource.TaxiZones => [new(ZonesFile, () => Download("misc", ZonesFile))],
            PublishedSource.TaxiZoneShapes => [new(ShapesFile, () => Download("misc", ShapesFile))],
            _ => request.Months(context.ThisMonth).Select(month => Job(SeriesOf(request), month)),
        };

    private static PublishedSeries SeriesOf(FetchRequest request) =>
        request.Series ?? SourceDefinition.Of(request.Source).Series[0];

    private static DateTime FirstMonthOf(PublishedSeries series) =>
        series switch
        {
            PublishedSeries.Green => new(2014, 1, 1),
            PublishedSeries.Fhv => new(2015, 1, 1),
            PublishedSeries.Fhvhv => new(2019, 2, 1),
            _ => new(2009, 1, 1),
        };

    private FetchJob Job(PublishedSeries series, DateTime month)
    {
        var name = $"{FetchRequest.NameOf(series)}_tripdata_{month.AsMonth()}.parquet";
        return new(name, () => FetchMonth(name, series, month));
    }

    private FetchResult FetchMonth(string name, PublishedSeries series, DateTime month)
    {
        if (month < FirstMonthOf(series))
        {
            return FetchResult.BeforeFirst(month);
        }

        if (month > context.ThisMonth)
        {
            return FetchResult.NotPublished(month);
        }

        try
        {
            return Download("trip-data", name);
        }
        catch (FetchException error) when (IsMissing(error) && MayBeUnpublished(name, month))
        {
            return FetchResult.NotPublished(month);
        }
    }

    private static bool IsMissing(FetchException error) =>
        error.Status is HttpStatusCode.Forbidden or HttpStatusCode.NotFound;

    private bool MayBeUnpublished(string name, DateTime month) =>
        month >= context.ThisMonth.AddMonths(-LongestLagMonths) && folder.FileReceipt(name) is null;

    private FetchResult Download(string under, string name) =>
        new FileDownload(context, Http, folder, name).From(
            Addresses.Build(context.Settings.Urls.Tlc, $"{under}/{name}")
        );
}
