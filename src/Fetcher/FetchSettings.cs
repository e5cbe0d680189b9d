using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Fetcher;

/// <summary>What to download, from where and into which folder. docs/fetching.md describes each setting.</summary>
internal sealed record FetchSettings
{
    public const string FileName = "warehouse.json";

    public const string Example = """{ "fetch": [{ "source": "weather", "from": "2024-01" }] }""";

    private const int MaxRetries = 20;

    public string Into { get; init; } = "downloads";

    public IReadOnlyList<FetchRequest> Fetch { get; init; } = [];

    public PublisherUrls Urls { get; init; } = new();

    public int Retries { get; init; } = 5;

    /// <summary>These settings, with the environment's addresses laid over them.</summary>
    public FetchSettings WithUrlsFrom(Func<string, string?> environment) =>
        this with
        {
            Urls = Urls.Map((key, url) => UrlFromEnvironment(key, environment) ?? url),
        };

    private static string? UrlFromEnvironment(string key, Func<string, string?> environment)
    {
        var variable = $"WAREHOUSE_{key.ToUpperInvariant()}_URL";
        var url = environment(variable);
        if (string.IsNullOrEmpty(url))
        {
            return null;
        }

        return PublisherUrls.IsUsable(key, url)
            ? url
            : throw new UsageException($"{variable}: {PublisherUrls.Expected(key)}.");
    }

    /// <summary>Fails at the first wrong value, and names its key in the file that it came from.</summary>
    public void Validate(DefinitionFile file)
    {
        foreach (var (index, request) in Fetch.Index())
        {
            if (request.Mistake() is { } mistake)
            {
                throw file.Mistake($"fetch[{index}].{mistake.Key}", mistake.Expected);
            }
        }

        if (Retries is < 0 or > MaxRetries)
        {
            throw file.Mistake("retries", $"expected a number from 0 to {MaxRetries}");
        }

        foreach (var (key, url) in Urls.All())
        {
            if (!PublisherUrls.IsUsable(key, url))
            {
                throw file.Mistake($"urls.{key}", PublisherUrls.Expected(key));
            }
        }
    }
}
