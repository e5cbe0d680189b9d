using System.IO.Compression;
using System.Text;
using Warehouse.Report.Pages;
using Warehouse.Report.Queries;

namespace Warehouse.Report.Writing;

/// <summary>
/// Writes the data of the report's file as script elements of JSON, each under the path by which `serve` would send it.
/// If the rows of all charts are too large for one file, the largest charts are made coarser, or else cut short.
/// </summary>
internal static class EmbeddedData
{
    /// <summary>With the charting library, the dictionary and the shapes, this keeps the file under 10 MB.</summary>
    private const int MostRowBytes = 4_600_000;

    /// <summary>JSON that is larger than this is compressed.</summary>
    private const int PlainBytes = 100_000;

    public static Html Element(string path, string json) => PackedElement(path, Pack(json));

    public static IEnumerable<Html> RowsOf(IEnumerable<Page> pages)
    {
        var packed = new Dictionary<string, PackedChart>();
        foreach (var page in pages)
        {
            foreach (var chart in page.Figures.Concat(page.Charts))
            {
                packed[$"rows/{page.Name}/{chart.Id}"] = Pack(chart, ChartQuery.MostRows);
            }
        }

        while (packed.Values.Sum(chart => (long)chart.Json.Length) > MostRowBytes)
        {
            var (path, largest) = packed.MaxBy(entry => entry.Value.Json.Length);
            if (largest.Rows == 0)
            {
                break;
            }

            packed[path] = Smaller(largest);
        }

        return packed.Select(entry => PackedElement(entry.Key, entry.Value.Json));
    }

    private static Html PackedElement(string path, string json) =>
        Html.Of($"""<script type="application/json" id="data/{path}">{new Html(json)}</script>""");

    private static PackedChart Smaller(PackedChart packed) =>
        packed.Chart.Coarser is { } coarser
            ? Pack(coarser(), ChartQuery.MostRows)
            : Pack(packed.Chart, packed.Rows * 2 / 3);

    private static PackedChart Pack(Chart chart, int mostRows)
    {
        var rows = Math.Min(chart.Rows.Count, mostRows);
        return new(chart, rows, Pack(PageJson.Rows(chart, rows)));
    }

    /// <summary>Large JSON becomes one string, of gzip in base64.</summary>
    private static string Pack(string json)
    {
        if (json.Length <= PlainBytes)
        {
            return json;
        }

        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(json));
        }

        return $"\"{Convert.ToBase64String(packed.ToArray())}\"";
    }

    private sealed record PackedChart(Chart Chart, int Rows, string Json);
}
