using System.Globalization;
using System.Text;
using Warehouse.Samples.Writing;

namespace Warehouse.Samples.ForHire;

/// <summary>TLC's monthly files of for-hire trips: the high-volume ones as Parquet, and the others as CSV.</summary>
internal sealed class ForHireFiles : SampleGenerator
{
    private const double BlackCarFundRate = 0.03;
    private const double SalesTaxRate = 0.08875;
    private const double CongestionSurcharge = 2.75;

    private static readonly ParquetColumn[] HighVolumeColumns =
    [
        .. Columns("VARCHAR", "hvfhs_license_num dispatching_base_num"),
        .. Columns("TIMESTAMP", "request_datetime pickup_datetime dropoff_datetime"),
        .. Columns("INTEGER", "PULocationID DOLocationID trip_time"),
        .. Columns("DOUBLE", "trip_miles base_passenger_fare bcf sales_tax congestion_surcharge tips driver_pay"),
        .. Columns("VARCHAR", "shared_request_flag shared_match_flag wav_request_flag wav_match_flag"),
    ];

    public override IEnumerable<PlannedFile> Plan(City city)
    {
        var trips = new ForHireTrips(city);
        foreach (var month in trips.Months)
        {
            var name = string.Create(CultureInfo.InvariantCulture, $"tripdata_{month:yyyy-MM}");
            var highVolume = trips.In(month, isHighVolume: true);
            var others = trips.In(month, isHighVolume: false);
            yield return new($"for-hire/fhvhv_{name}.parquet", month, stream =>
                ParquetFile.Write(stream, HighVolumeColumns, csv => WriteHighVolume(highVolume, csv))
            );
            yield return new($"for-hire/fhv_{name}.csv", month, stream => WriteOthers(others, stream));
        }
    }

    private static IEnumerable<ParquetColumn> Columns(string type, string names) =>
        names.Split(' ').Select(name => new ParquetColumn(name, type));

    private static long WriteHighVolume(IEnumerable<ForHireTrip> trips, Stream stream)
    {
        using var line = new LineWriter(stream);
        line.Text(Encoding.UTF8.GetBytes(string.Join(',', HighVolumeColumns.Select(column => column.Name))));
        line.EndLine("\n"u8);
        long rows = 0;
        foreach (var trip in trips)
        {
            line.Text(Encoding.UTF8.GetBytes($"{trip.Company.License},{trip.Company.Base}"));
            foreach (var time in (ReadOnlySpan<DateTime>)[trip.RequestedAt, trip.PickedUpAt, trip.DroppedOffAt])
            {
                line.Text(","u8).Time(time);
            }

            foreach (var number in (ReadOnlySpan<int>)[trip.From.Id, trip.To.Id, trip.Seconds])
            {
                line.Text(","u8).Number(number);
            }

            WriteAmounts(line, trip);
            WriteFlags(line, trip);
            line.EndLine("\n"u8);
            rows++;
        }

        return rows;
    }

    private static void WriteAmounts(LineWriter line, ForHireTrip trip)
    {
        var fare = Math.Abs(trip.Fare);
        ReadOnlySpan<double> amounts =
        [
            trip.Miles,
            trip.Fare,
            BlackCarFundRate * fare,
            SalesTaxRate * fare,
            trip.From.IsYellow || trip.To.IsYellow ? CongestionSurcharge : 0,
            trip.Tip,
            trip.Company.PayShare * fare,
        ];
        foreach (var amount in amounts)
        {
            line.Text(","u8).Number(amount, "F2");
        }
    }

    private static void WriteFlags(LineWriter line, ForHireTrip trip)
    {
        ReadOnlySpan<bool> flags =
        [
            trip.IsSharedRequested,
            trip.IsSharedMatched,
            trip.IsWheelchairRequested,
            trip.IsWheelchairVehicle,
        ];
        foreach (var flag in flags)
        {
            line.Text(flag ? ",Y"u8 : ",N"u8);
        }
    }

    private static long WriteOthers(IEnumerable<ForHireTrip> trips, Stream stream)
    {
        using var line = new LineWriter(stream);
        line.Text("dispatching_base_num,pickup_datetime,dropoff_datetime,PULocationID,DOLocationID,SR_Flag"u8);
        line.EndLine("\n"u8);
        long rows = 0;
        foreach (var trip in trips)
        {
            line.Text(Encoding.UTF8.GetBytes(trip.Company.Base));
            line.Text(","u8).Time(trip.PickedUpAt).Text(","u8).Time(trip.DroppedOffAt);

            // Many bases report no places, and write a placeholder.
            if (rows % 4 == 0)
            {
                line.Text(",,265"u8);
            }
            else
            {
                line.Text(","u8).Number(trip.From.Id).Text(","u8).Number(trip.To.Id);
            }

            line.EndLine(",\n"u8);
            rows++;
        }

        return rows;
    }
}
