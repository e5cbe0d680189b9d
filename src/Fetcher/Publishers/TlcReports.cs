using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Publishers;

/// <summary>The Taxi and Limousine Commission's reports, which are on the city's site and not with its trips.</summary>
internal sealed class TlcReports(FetchContext context, DownloadFolder folder) : Publisher(new(context, new()))
{
    private const string MonthlyFile = "data_reports_monthly.csv";

    public override IEnumerable<FetchJob> Jobs(FetchRequest request) => [new(MonthlyFile, Download)];

    private FetchResult Download() =>
        new FileDownload(context, Http, folder, MonthlyFile).From(
            Addresses.Build(context.Settings.Urls.TlcReports, MonthlyFile)
        );
}
