using System.Globalization;
using System.Text.Json;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>Reads what all files of a GBFS feed share. A wrong body is a <see cref="BadAnswerException"/>.</summary>
internal static class FeedJson
{
    /// <summary>A longer ttl is taken to be a mistake, which must not end the recording.</summary>
    private static readonly TimeSpan LongestTtl = TimeSpan.FromDays(1);

    public static JsonElement Parse(byte[] body)
    {
        try
        {
            // A stream may start with a byte order mark, and a span may not.
            using var stream = new MemoryStream(body);
            return JsonSerializer.Deserialize<JsonElement>(stream);
        }
        catch (JsonException)
        {
            throw new BadAnswerException("its answer is not whole JSON");
        }
    }

    /// <summary>The value of a key. Its kind is Undefined if the key is missing, or the parent is no object.</summary>
    public static JsonElement Child(this JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(key, out var child) ? child : default;

    /// <summary>A number, with or without quotes. Null for anything else.</summary>
    public static double? AsNumber(this JsonElement value) =>
        double.TryParse(value.ToString(), CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>How long the file stays as it is. Zero if it does not say.</summary>
    public static TimeSpan TtlOf(JsonElement file)
    {
        var seconds = file.Child("ttl").AsNumber() ?? 0;
        return TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestTtl.TotalSeconds));
    }
}
