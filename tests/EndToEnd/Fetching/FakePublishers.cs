using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Warehouse.Fetcher;

namespace Warehouse.EndToEnd.Fetching;

/// <summary>All the publishers on one loopback port, as their documentation describes them.</summary>
internal sealed class FakePublishers : IDisposable
{
    public FakePublishers() => Server = new(request => Fault(request, Answer(request)));

    public LoopbackServer Server { get; }

    public PublisherUrls Urls => new PublisherUrls().Map((key, _) => $"{Server.Url}/{key}");

    /// <summary>Stored files by path, such as <c>/tlc/misc/taxi_zone_lookup.csv</c>.</summary>
    public SortedDictionary<string, byte[]> Files { get; } = new(StringComparer.Ordinal);

    public bool HasMultipartTags { get; set; }

    public List<(string At, string Station, int Riders)> Ridership { get; } = [];

    /// <summary>The archive is null from this hour on.</summary>
    public DateTime ObservedUntil { get; set; } = DateTime.MaxValue;

    public double Observed { get; set; } = 10;

    public double Forecast { get; set; } = 15;

    /// <summary>From a request and the right reply to the one that is sent.</summary>
    public Func<Request, Reply, Reply> Fault { get; set; } = (_, reply) => reply;

    public static byte[] Trips(string month, int count)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        using (var csv = new StreamWriter(zip.CreateEntry("trips.csv", CompressionLevel.NoCompression).Open()))
        {
            csv.Write(
                "ride_id,started_at,ended_at,start_station_name,start_station_id,end_station_name,"
                    + "end_station_id,member_casual\n"
            );
            csv.Write(
                string.Concat(
                    Enumerable
                        .Range(10, count)
                        .Select(trip =>
                            $"{month}{trip},{month}-05 08:{trip}:00,{month}-05 09:{trip}:00,Grove St,JC1,"
                            + $"Newport,JC2,member\n"
                        )
                )
            );
        }

        return bytes.ToArray();
    }

    /// <summary>Spoils the next replies to requests that pass a test, one fault each.</summary>
    public void Spoil(Func<Request, bool> when, params Func<Reply, Reply>[] faults)
    {
        var left = new Queue<Func<Reply, Reply>>(faults);
        Fault = (request, reply) => when(request) && left.TryDequeue(out var fault) ? fault(reply) : reply;
    }

    public void Dispose() => Server.Dispose();

    private static Reply Hours(Request request, Func<DateTime, double?> valueAt)
    {
        var first = DateTime.Parse(request.Query("start_date"), CultureInfo.InvariantCulture);
        var last = DateTime.Parse(request.Query("end_date"), CultureInfo.InvariantCulture);
        var hours = Enumerable.Range(0, ((last - first).Days + 1) * 24).Select(hour => first.AddHours(hour)).ToList();
        var hourly = request
            .Query("hourly")
            .Split(',')
            .ToDictionary(
                name => name,
                name => (object)hours.Select(hour => valueAt(hour) * (name == "temperature_2m" ? 1 : 0))
            );
        hourly["time"] = hours.Select(hour => hour.ToString("yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture));
        var offset = request.Query("timezone") is null or "GMT" ? 0 : -14400;
        return Reply.Of(
            200,
            JsonSerializer.Serialize(
                new
                {
                    latitude = 40.7,
                    longitude = -74.0,
                    generationtime_ms = Random.Shared.NextDouble(),
                    utc_offset_seconds = offset,
                    hourly_units = new { time = "iso8601", temperature_2m = "°C" },
                    hourly,
                }
            )
        );
    }

    private Reply Answer(Request request) =>
        request.Path switch
        {
            "/citi_bike" => Listing(request),
            "/mta/resource/t69i-h2me.csv" => DataSet(request, "2017", "2020"),
            "/mta/resource/wujg-7c2s.csv" => DataSet(request, "2020", "2025"),
            "/mta/resource/5wq4-mkjj.csv" => DataSet(request, "2025", "9999"),
            "/open_meteo_archive" => Hours(request, hour => hour < ObservedUntil ? Observed : null),
            "/open_meteo_forecast" => Hours(request, _ => Forecast),
            _ => Files.TryGetValue(request.Path, out var file)
                ? Stored(request, file)
                : Reply.Of(403, "<Error><Code>AccessDenied</Code></Error>"),
        };

    private Reply DataSet(Request request, string fromYear, string untilYear) =>
        Socrata(
            request,
            Ridership.Where(row =>
                string.CompareOrdinal(row.At, fromYear) > 0 && string.CompareOrdinal(row.At, untilYear) < 0
            )
        );

    [SuppressMessage("Security", "CA5351", Justification = "It is what S3 sends.")]
    private string TagOf(byte[] file) =>
        HasMultipartTags
            ? $"\"{Convert.ToHexStringLower(SHA256.HashData(file)[..16])}-2\""
            : $"\"{Convert.ToHexStringLower(MD5.HashData(file))}\"";

    private Reply Stored(Request request, byte[] file)
    {
        var tag = TagOf(file);
        if (request.Header("Range") is not { } range || (request.Header("If-Range") ?? tag) != tag)
        {
            return request.Header("If-None-Match") == tag
                ? new(304, [], $"ETag: {tag}")
                : new(200, file, $"ETag: {tag}");
        }

        var from = int.Parse(range["bytes=".Length..^1], CultureInfo.InvariantCulture);
        return from >= file.Length
            ? new(416, [])
            : new(206, file[from..], $"ETag: {tag}", $"Content-Range: bytes {from}-{file.Length - 1}/{file.Length}");
    }

    /// <summary>Two keys a page.</summary>
    private Reply Listing(Request request)
    {
        XNamespace s3 = "http://s3.amazonaws.com/doc/2006-03-01/";
        var start = int.Parse(
            request.Query("continuation-token")?["a+/=".Length..] ?? "0",
            CultureInfo.InvariantCulture
        );
        var rest = Files
            .Where(file => file.Key.StartsWith("/citi_bike/", StringComparison.Ordinal))
            .Skip(start)
            .ToList();
        return Reply.Of(
            200,
            new XElement(
                s3 + "ListBucketResult",
                new XElement(s3 + "IsTruncated", rest.Count > 2),
                rest.Count > 2 ? new XElement(s3 + "NextContinuationToken", $"a+/={start + 2}") : null,
                rest.Take(2)
                    .Select(file => new XElement(
                        s3 + "Contents",
                        new XElement(s3 + "Key", file.Key["/citi_bike/".Length..]),
                        new XElement(s3 + "ETag", TagOf(file.Value)),
                        new XElement(s3 + "Size", file.Value.Length)
                    ))
            ).ToString()
        );
    }

    /// <summary>Two rows a page, and the same page each time unless an order is asked for.</summary>
    private static Reply Socrata(Request request, IEnumerable<(string At, string Station, int Riders)> all)
    {
        var window = request.Query("$where").Split('\'');
        var rows = all.Where(row =>
                string.CompareOrdinal(row.At, window[1][..13]) >= 0
                && string.CompareOrdinal(row.At, window[3][..13]) < 0
            )
            .ToList();
        if (request.Query("$select") is { } select)
        {
            return Reply.Of(
                200,
                select == "count(*)"
                    ? $"\"count\"\n\"{rows.Count}\"\n"
                    : $"\"count\",\"sum_ridership\"\n\"{rows.Count}\",\"{rows.Sum(row => row.Riders)}\"\n"
            );
        }

        var page = rows.Skip(
                request.Query("$order") == ":id" ? int.Parse(request.Query("$offset"), CultureInfo.InvariantCulture) : 0
            )
            .Take(2);
        return new(
            200,
            Encoding.UTF8.GetBytes(
                "\"transit_timestamp\",\"station_complex_id\",\"station_complex\",\"ridership\"\n"
                    + string.Concat(
                        page.Select(row =>
                            $"\"{row.At}:00:00.000\",\"{row.Station}\",\"Av {row.Station} (B,Q)\",\"{row.Riders}\"\n"
                        )
                    )
            )
        );
    }
}
