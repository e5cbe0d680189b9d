using Warehouse.Fetcher.Publishers;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Sources;

/// <summary>`fetch for_hire_trips`: TLC's monthly files of high-volume and of other for-hire trips.</summary>
internal sealed class ForHireTripsSource : SourceDefinition
{
    public override PublishedSource Name => PublishedSource.ForHireTrips;

    public override IReadOnlyList<PublishedSeries> Series => [PublishedSeries.Fhvhv, PublishedSeries.Fhv];

    public override Publisher OpenPublisher(FetchContext context, DownloadFolder folder) => new Tlc(context, folder);
}
