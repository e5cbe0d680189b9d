using Warehouse.Fetcher;

namespace Warehouse.Pipeline.Configuration;

/// <summary>
/// The keys of warehouse.json, as they are written: the project, its named targets, and what to download.
/// docs/configuration.md describes them, and the file's JSON Schema is generated from this record.
/// </summary>
internal sealed record WarehouseSettings
{
    private static readonly FetchSettings FetchDefaults = new();

    public string? Project { get; init; }

    public string? DefaultTarget { get; init; }

    public IReadOnlyDictionary<string, TargetSettings> Targets { get; init; } =
        new Dictionary<string, TargetSettings>();

    /// <summary>The day of the forecasts: a date, today or end_of_data.</summary>
    public string? AsOf { get; init; }

    /// <summary>The URL that is told of failed runs and recoveries. It may hold <c>${NAME}</c>.</summary>
    public string? Webhook { get; init; }

    public string Into { get; init; } = FetchDefaults.Into;

    public IReadOnlyList<FetchRequest> Fetch { get; init; } = FetchDefaults.Fetch;

    public PublisherUrls Urls { get; init; } = FetchDefaults.Urls;

    public int Retries { get; init; } = FetchDefaults.Retries;
}

/// <summary>A warehouse that has a name in warehouse.json.</summary>
/// <param name="Db">The path of a DuckDB file, or a connection string. Either may hold <c>${NAME}</c>.</param>
internal sealed record TargetSettings(string Db);
