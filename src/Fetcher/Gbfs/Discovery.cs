using System.Text.Json;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>What a feed's discovery file, gbfs.json, says: the addresses of the two files about stations.</summary>
/// <param name="Information">Null if the feed does not describe its stations.</param>
internal sealed record Discovery(Uri Status, Uri? Information, TimeSpan Ttl)
{
    public const string StatusFeed = "station_status";
    public const string InformationFeed = "station_information";

    /// <param name="address">Where the file came from, after any redirects.</param>
    public static Discovery Parse(byte[] body, Uri address)
    {
        var file = FeedJson.Parse(body);
        var feeds = FeedsOf(file.Child("data"));
        if (feeds.Count == 0)
        {
            throw new BadAnswerException("its answer lists no feeds, so it is not a gbfs.json");
        }

        var status = AddressOf(StatusFeed, feeds, address)
            ?? throw new FetchException($"The feed lists no {StatusFeed}, so it has no docks to record.");
        return new(status, AddressOf(InformationFeed, feeds, address), FeedJson.TtlOf(file));
    }

    /// <summary>Version 3 has one list. Earlier versions have one for each language, and English comes first.</summary>
    private static List<JsonElement> FeedsOf(JsonElement data)
    {
        if (data.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        var languages = data.EnumerateObject()
            .OrderByDescending(language => language.Name.StartsWith("en", StringComparison.OrdinalIgnoreCase))
            .Select(language => language.Value);
        return
        [
            .. languages
                .Prepend(data)
                .Select(holder => holder.Child("feeds"))
                .Where(list => list.ValueKind == JsonValueKind.Array)
                .SelectMany(list => list.EnumerateArray()),
        ];
    }

    private static Uri? AddressOf(string name, List<JsonElement> feeds, Uri discovery)
    {
        var written = feeds.Find(feed => feed.Child("name").ToString() == name).Child("url").ToString();
        if (string.IsNullOrWhiteSpace(written))
        {
            return null;
        }

        if (!Uri.TryCreate(discovery, written, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new FetchException($"The feed's address for {name} is not http:// or https://, so it is not read.");
        }

        // A key in the discovery file's query is needed for the other files too. It goes to no other server.
        var isSameServer = address.GetLeftPart(UriPartial.Authority) == discovery.GetLeftPart(UriPartial.Authority);
        return isSameServer && address.Query is ""
            ? new(address.GetLeftPart(UriPartial.Path) + discovery.Query)
            : address;
    }
}
