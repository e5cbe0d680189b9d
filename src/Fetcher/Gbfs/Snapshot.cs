using System.Globalization;
using System.Text.Json;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>A whole station_status or station_information file: its bytes, its own time and its stations.</summary>
internal sealed record Snapshot(byte[] Body, DateTimeOffset Time, TimeSpan Ttl, IReadOnlyList<JsonElement> Stations)
{
    private static readonly DateTimeOffset EarliestTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset LatestTime = new(2100, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Snapshot ParseStatus(byte[] body) => Parse(body, "num_bikes_available", "num_vehicles_available");

    public static Snapshot ParseInformation(byte[] body) => Parse(body, "name", "lat");

    /// <summary>Servers list stations and their keys in any order, so order is no difference.</summary>
    public bool HasSameStations(Snapshot other) =>
        Stations.Count == other.Stations.Count
        && Stations
            .OrderBy(IdOf, StringComparer.Ordinal)
            .Zip(other.Stations.OrderBy(IdOf, StringComparer.Ordinal), JsonElement.DeepEquals)
            .All(isSame => isSame);

    /// <param name="expectedKeys">Some station must have one of these, or the body is another kind of file.</param>
    private static Snapshot Parse(byte[] body, params string[] expectedKeys)
    {
        var file = FeedJson.Parse(body);
        var list = file.Child("data").Child("stations");
        if (list.ValueKind != JsonValueKind.Array || list.GetArrayLength() == 0)
        {
            throw new BadAnswerException("its answer lists no stations");
        }

        var stations = list.EnumerateArray().ToList();
        if (!stations.Any(station => expectedKeys.Any(key => station.Child(key).ValueKind != JsonValueKind.Undefined)))
        {
            throw new BadAnswerException($"no station in its answer has {string.Join(" or ", expectedKeys)}");
        }

        var time = TimeOf(file.Child("last_updated"));
        if (time is null || time < EarliestTime || time > LatestTime)
        {
            throw new BadAnswerException("its answer has no usable time in last_updated");
        }

        return new(body, time.Value, FeedJson.TtlOf(file), stations);
    }

    private static string IdOf(JsonElement station) => station.Child("station_id").ToString();

    /// <summary>Versions 1 and 2 give Unix seconds, or in some feeds milliseconds. Version 3 gives text.</summary>
    private static DateTimeOffset? TimeOf(JsonElement value)
    {
        if (value.AsNumber() is { } number)
        {
            var isSeconds = number <= LatestTime.ToUnixTimeSeconds();
            var milliseconds = isSeconds ? number * TimeSpan.MillisecondsPerSecond : number;
            var isInRange = milliseconds >= 0 && milliseconds <= LatestTime.ToUnixTimeMilliseconds();
            return isInRange ? DateTimeOffset.FromUnixTimeMilliseconds((long)milliseconds) : null;
        }

        var text = value.ToString();
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;
    }
}
