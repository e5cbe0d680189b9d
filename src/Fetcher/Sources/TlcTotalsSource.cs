using Warehouse.Fetcher.Publishers;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Sources;

/// <summary>`fetch tlc_totals`: TLC's monthly report, which is one file with every month.</summary>
internal sealed class TlcTotalsSource : SourceDefinition
{
    public override PublishedSource Name => PublishedSource.TlcTotals;

    public override bool IsMonthly(PublishedSeries? series) => false;

    public override Publisher OpenPublisher(FetchContext context, DownloadFolder folder) =>
        new TlcReports(context, folder);
}
