using Warehouse.Fetcher.Publishers;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>
/// Downloads from a bike share system's live feed, in the General Bikeshare Feed Specification (GBFS), versions 1 to
/// 3. One snapshot is three requests: the discovery file, the stations' status and the stations' information.
/// </summary>
internal sealed class GbfsPublisher(FetchContext context)
    : Publisher(new(context, new() { IsCompressed = true, HasSecretAddress = true }))
{
    public const string NoInformationWarning =
        $"The feed lists no {Discovery.InformationFeed}, so its stations will have no names or places.";

    public override IEnumerable<FetchJob> Jobs(FetchRequest request)
    {
        var folder = new SnapshotFolder(context.Settings.Into);
        var discovery = Discover();
        var status = ReadStatus(discovery.Status);
        yield return new(Discovery.StatusFeed, () => folder.KeepStatus(status));

        if (discovery.Information is not { } address)
        {
            context.Feedback.Warn(NoInformationWarning);
            yield break;
        }

        yield return new(Discovery.InformationFeed, () =>
            folder.KeepInformation(ReadInformation(address), status.Time)
        );
    }

    public Discovery Discover() =>
        Http.GetNamed("The discovery file", new(context.Settings.Urls.Gbfs), Discovery.Parse);

    public Snapshot ReadStatus(Uri address) =>
        Http.GetNamed(Discovery.StatusFeed, address, (body, _) => Snapshot.ParseStatus(body));

    public Snapshot ReadInformation(Uri address) =>
        Http.GetNamed(Discovery.InformationFeed, address, (body, _) => Snapshot.ParseInformation(body));
}
