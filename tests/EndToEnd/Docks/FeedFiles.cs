using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Warehouse.EndToEnd.Bikes;

namespace Warehouse.EndToEnd.Docks;

/// <summary>One station in station_status. Unless told otherwise it is in service.</summary>
internal sealed record StationStatus(string StationId, int NumBikesAvailable, int? NumDocksAvailable)
{
    public bool IsInstalled { get; init; } = true;

    public bool IsRenting { get; init; } = true;

    public long LastReported { get; init; } = 1_700_000_000;
}

/// <summary>One station in station_information.</summary>
internal sealed record StationInformation(string StationId, string ShortName, string Name)
{
    public double Lat { get; init; } = TripFiles.Broadway.Latitude;

    public double Lon { get; init; } = TripFiles.Broadway.Longitude;
}

/// <summary>Writes and loads the snapshots of a GBFS feed. Their times are UTC.</summary>
internal static class FeedFiles
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static StationStatus Empty(string id) => new(id, NumBikesAvailable: 0, NumDocksAvailable: 10);

    public static StationStatus Full(string id) => new(id, NumBikesAvailable: 10, NumDocksAvailable: 0);

    public static StationStatus Stocked(string id) => new(id, NumBikesAvailable: 5, NumDocksAvailable: 5);

    public static string Document<TStation>(string utc, TStation[] stations)
    {
        var time = DateTimeOffset.Parse(utc, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);
        var document = new
        {
            LastUpdated = time.ToUnixTimeSeconds(),
            Ttl = 60,
            Data = new { Stations = stations },
        };
        return JsonSerializer.Serialize(document, Json);
    }

    /// <summary>Loads one snapshot from a file of its own, and gives the load's id.</summary>
    public static int LoadSnapshot<TStation>(this TestWarehouse warehouse, string utc, params TStation[] stations)
    {
        var earlierFiles = Directory.GetFiles(warehouse.Folder, "*.json").Length;
        return warehouse.Load($"feed-{earlierFiles}.json", Document(utc, stations));
    }
}
