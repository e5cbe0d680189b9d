using System.Reflection;
using System.Text.Json;

namespace Warehouse.Fetcher;

/// <summary>
/// The publishers' addresses. Each property is a key under "urls" in warehouse.json, and the environment variable
/// WAREHOUSE_KEY_URL overrides it.
/// </summary>
internal sealed record PublisherUrls
{
    /// <summary>The one address that may have a query, because some feeds want a key. No message shows it.</summary>
    public const string GbfsKey = "gbfs";

    private static readonly PropertyInfo[] Properties = typeof(PublisherUrls).GetProperties();

    public string CitiBike { get; init; } = "https://s3.amazonaws.com/tripdata";

    public string Tlc { get; init; } = "https://d37ci6vzurychx.cloudfront.net";

    public string TlcReports { get; init; } = "https://www.nyc.gov/assets/tlc/downloads/csv";

    public string Mta { get; init; } = "https://data.ny.gov";

    public string OpenMeteoArchive { get; init; } = "https://archive-api.open-meteo.com/v1/archive";

    public string OpenMeteoForecast { get; init; } = "https://api.open-meteo.com/v1/forecast";

    /// <summary>The discovery file of a bike share system's live feed.</summary>
    public string Gbfs { get; init; } = "https://gbfs.citibikenyc.com/gbfs/2.3/gbfs.json";

    /// <summary>Messages show the other addresses, so they may hold nothing that could be a secret.</summary>
    public static bool IsUsable(string key, string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var uri)
        && uri is { Scheme: "http" or "https", UserInfo: "", Fragment: "" }
        && (key == GbfsKey || uri.Query is "");

    /// <summary>What to say of an address that is not usable. The address itself is never echoed.</summary>
    public static string Expected(string key) =>
        key == GbfsKey
            ? "expected the http:// or https:// address of a gbfs.json, with no user or password"
            : "expected an http:// or https:// address with no user, password or query";

    public IEnumerable<(string Key, string Url)> All() =>
        Properties.Select(property => (KeyOf(property), UrlOf(property)));

    /// <summary>A copy in which every address is replaced.</summary>
    /// <param name="change">Takes a key and its address, and returns the new address.</param>
    public PublisherUrls Map(Func<string, string, string> change)
    {
        var changed = new PublisherUrls();
        foreach (var property in Properties)
        {
            property.SetValue(changed, change(KeyOf(property), UrlOf(property)));
        }

        return changed;
    }

    private static string KeyOf(PropertyInfo property) => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);

    private string UrlOf(PropertyInfo property) => (string)property.GetValue(this)!;
}
