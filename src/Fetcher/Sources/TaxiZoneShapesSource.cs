using Warehouse.Fetcher.Publishers;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Sources;

/// <summary>`fetch taxi_zone_shapes`: the Taxi and Limousine Commission's shapefile of zones, in one zip.</summary>
internal sealed class TaxiZoneShapesSource : SourceDefinition
{
    public override PublishedSource Name => PublishedSource.TaxiZoneShapes;

    public override bool IsMonthly(PublishedSeries? series) => false;

    public override Publisher OpenPublisher(FetchContext context, DownloadFolder folder) => new Tlc(context, folder);
}
