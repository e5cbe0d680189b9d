using Warehouse.Fetcher.Gbfs;
using Warehouse.Fetcher.Publishers;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Sources;

/// <summary>`fetch docks`: one snapshot of a bike share system's live feed.</summary>
internal sealed class DocksSource : SourceDefinition
{
    public override PublishedSource Name => PublishedSource.Docks;

    public override bool IsLive => true;

    public override bool IsMonthly(PublishedSeries? series) => false;

    public override IReadOnlyList<string> RecentFolders(string downloads) => new SnapshotFolder(downloads).NewestDays();

    public override Publisher OpenPublisher(FetchContext context, DownloadFolder folder) => new GbfsPublisher(context);
}
