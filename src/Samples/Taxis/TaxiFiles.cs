using System.Globalization;
using System.IO.Compression;
using System.Text;
using Warehouse.Samples.Writing;
using Warehouse.Samples.Zones;

namespace Warehouse.Samples.Taxis;

/// <summary>The TLC's monthly files of yellow and green trips, and its zones' list and shapes.</summary>
internal sealed class TaxiFiles : SampleGenerator
{
    /// <summary>A small sample has only the last months, as each file more slows the demo.</summary>
    private const int MonthsInSmallSample = 6;

    public override int ListPosition => 3;

    public override IEnumerable<PlannedFile> Plan(City city)
    {
        var months = MonthsOf(city);
        var zones = new TaxiZones(city);
        var trips = new TaxiTrips(city, zones, months);
        foreach (var edition in Editions(months))
        {
            yield return new(PathOf(edition), edition.Month, stream => Write(trips, edition, stream));
        }

        yield return new("taxi/taxi_zone_lookup.csv", Month: null, zones.WriteLookup);
        yield return new("taxi/taxi_zones.zip", Month: null, stream => ShapeZip.Write(zones.Map.Shapes, stream));
    }

    public static IReadOnlyList<DateOnly> MonthsOf(City city) =>
        city.Rows > SampleOptions.DefaultRows ? city.Months : [.. city.Months.TakeLast(MonthsInSmallSample)];

    /// <summary>
    /// The layout drifts as the publisher's did: the first month is CSV, every second month has codes as doubles, and
    /// yellow files gain a column halfway through.
    /// </summary>
    public static IEnumerable<TaxiEdition> Editions(IReadOnlyList<DateOnly> months)
    {
        foreach (var (index, month) in months.Index())
        {
            var yellow = new TaxiEdition(
                IsYellow: true,
                month,
                IsCsv: index == 0,
                HasDoubleCodes: index % 2 == 1,
                HasAirportFee: 2 * index >= months.Count
            );
            yield return yellow;
            yield return yellow with
            {
                IsYellow = false,
                HasAirportFee = false,
            };
        }
    }

    private static string PathOf(TaxiEdition edition)
    {
        var csvExtension = edition.IsYellow ? "csv" : "csv.gz";
        var extension = edition.IsCsv ? csvExtension : "parquet";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"taxi/{edition.Colour}_tripdata_{edition.Month:yyyy-MM}.{extension}"
        );
    }

    private static long Write(TaxiTrips trips, TaxiEdition edition, Stream stream)
    {
        if (!edition.IsCsv)
        {
            return ParquetFile.Write(stream, TaxiLayout.Columns(edition), csv => WriteCsv(trips, edition, csv));
        }

        using var gzip = edition.IsYellow ? null : new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);
        return WriteCsv(trips, edition, gzip ?? stream);
    }

    private static long WriteCsv(TaxiTrips trips, TaxiEdition edition, Stream stream)
    {
        using var line = new LineWriter(stream);
        line.Text(Encoding.UTF8.GetBytes(string.Join(',', TaxiLayout.Columns(edition).Select(column => column.Name))))
            .EndLine("\r\n"u8);
        long rows = 0;
        foreach (var trip in trips.In(edition))
        {
            TaxiLayout.Write(line, trip, edition, edition.HasCoordinates ? trips.Map : null);
            rows++;
        }

        return rows;
    }
}
