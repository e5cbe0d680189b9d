using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Publishers;

/// <summary>Some or all of the hours of one of Open-Meteo's answers, in GMT.</summary>
internal sealed class HourlySeries
{
    private const string IssuedAtKey = "issued_at";

    private readonly JsonObject answer;
    private readonly List<(int Index, DateTime Time)> hours;

    private HourlySeries(JsonObject answer, IEnumerable<(int, DateTime)> hours)
    {
        this.answer = answer;
        this.hours = [.. hours];
        Times = [.. this.hours.Select(hour => hour.Time)];
    }

    public IReadOnlyList<DateTime> Times { get; }

    private JsonObject Columns => answer["hourly"]!.AsObject();

    public static HourlySeries Parse(byte[] body)
    {
        try
        {
            if (
                JsonNode.Parse(body) is not JsonObject answer
                || answer["hourly"] is not JsonObject { Count: > 1 } columns
                || columns["time"] is not JsonArray times
                || columns.Any(column => (column.Value as JsonArray)?.Count != times.Count)
            )
            {
                throw new BadAnswerException("its answer does not have a value of each measure for each hour");
            }

            if ((double?)answer["utc_offset_seconds"] is not (null or 0))
            {
                throw new BadAnswerException("its answer is not in GMT");
            }

            return new(answer, times.Select(ParseTime).Index());
        }
        catch (Exception error)
            when (error is JsonException or FormatException or InvalidOperationException or ArgumentException)
        {
            throw new BadAnswerException("its answer is cut short, or breaks off in an error");
        }
    }

    public HourlySeries Where(Func<DateTime, bool> keep) => new(answer, hours.Where(hour => keep(hour.Time)));

    /// <summary>Leaves out the hours that the service does not have yet, which are null in every measure.</summary>
    public HourlySeries WithValues() =>
        new(
            answer,
            hours.Where(hour => Columns.Any(column => column.Key != "time" && column.Value![hour.Index] is not null))
        );

    /// <summary>
    /// In the service's layout, less the time that it took, so that the same weather gives the same bytes.
    /// </summary>
    /// <param name="issuedAt">For a forecast, its time of issue in UTC, which is added.</param>
    public string ToJson(DateTime? issuedAt = null)
    {
        var copy = answer.DeepClone().AsObject();
        copy.Remove("generationtime_ms");
        if (issuedAt is { } time)
        {
            copy.Remove(IssuedAtKey);
            copy.Insert(0, IssuedAtKey, time.ToString("s", CultureInfo.InvariantCulture) + "Z");
        }

        var columns = new JsonObject();
        foreach (var (measure, values) in Columns)
        {
            columns[measure] = new JsonArray([.. hours.Select(hour => values![hour.Index]?.DeepClone())]);
        }

        copy["hourly"] = columns;
        return copy.ToJsonString() + "\n";
    }

    private static DateTime ParseTime(JsonNode? time) =>
        DateTime.ParseExact((string)time!, "yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture);
}
