using Warehouse.Samples.Writing;
using Warehouse.Samples.Zones;

namespace Warehouse.Samples.Taxis;

/// <summary>The publisher's columns, and a trip as a line of CSV under them.</summary>
internal static class TaxiLayout
{
    private const string YellowColumns =
        "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,trip_distance,RatecodeID,"
        + "store_and_fwd_flag,PULocationID,DOLocationID,payment_type,fare_amount,extra,mta_tax,tip_amount,"
        + "tolls_amount,improvement_surcharge,total_amount,congestion_surcharge";
    private const string GreenColumns =
        "VendorID,lpep_pickup_datetime,lpep_dropoff_datetime,store_and_fwd_flag,RatecodeID,PULocationID,"
        + "DOLocationID,passenger_count,trip_distance,fare_amount,extra,mta_tax,tip_amount,tolls_amount,"
        + "ehail_fee,improvement_surcharge,total_amount,payment_type,trip_type,congestion_surcharge";

    public static IReadOnlyList<ParquetColumn> Columns(TaxiEdition edition)
    {
        var yellow = edition.HasAirportFee ? YellowColumns + ",airport_fee" : YellowColumns;
        var names = edition.IsYellow ? yellow : GreenColumns;
        if (edition.HasCoordinates)
        {
            const string positions = "Pickup_longitude,Pickup_latitude,Dropoff_longitude,Dropoff_latitude";
            names = names.Replace("PULocationID,DOLocationID", positions, StringComparison.Ordinal);
        }

        return [.. names.Split(',').Select(name => new ParquetColumn(name, TypeOf(name, edition.HasDoubleCodes)))];
    }

    /// <param name="map">Given for a file that has coordinates.</param>
    public static void Write(LineWriter line, in TaxiTrip trip, TaxiEdition edition, ZoneMap? map)
    {
        line.Number(trip.Vendor).Text(","u8).Time(trip.PickedUpAt).Text(","u8).Time(trip.DroppedOffAt);
        if (edition.IsYellow)
        {
            WriteYellowFields(line, trip, edition.HasAirportFee);
        }
        else
        {
            WriteGreenFields(line, trip, map);
        }

        line.EndLine("\r\n"u8);
    }

    private static void WriteYellowFields(LineWriter line, in TaxiTrip trip, bool hasAirportFee)
    {
        var bill = trip.Bill;
        line.Code(trip.Passengers)
            .Hundredths(HundredthsOfMile(trip))
            .Code(trip.RateCode)
            .Text(StoredFlag(trip))
            .Code(trip.From.Id)
            .Code(trip.To.Id)
            .Code(trip.Payment)
            .Charges(bill)
            .Hundredths(bill.Improvement)
            .Hundredths(bill.Total)
            .Hundredths(bill.Congestion);
        if (hasAirportFee)
        {
            line.Hundredths(bill.Airport);
        }
    }

    private static void WriteGreenFields(LineWriter line, in TaxiTrip trip, ZoneMap? map)
    {
        var bill = trip.Bill;
        int? tripType = trip.RateCode switch
        {
            null => null,
            TaxiCodes.Negotiated => TaxiCodes.Dispatch,
            _ => TaxiCodes.StreetHail,
        };
        line.Text(StoredFlag(trip))
            .Code(trip.RateCode)
            .Places(trip, map)
            .Code(trip.Passengers)
            .Hundredths(HundredthsOfMile(trip))
            .Charges(bill)
            .Code(null)
            .Hundredths(bill.Improvement)
            .Hundredths(bill.Total)
            .Code(trip.Payment)
            .Code(tripType)
            .Hundredths(bill.Congestion);
    }

    private static int HundredthsOfMile(in TaxiTrip trip) => (int)Math.Round(100 * trip.Miles);

    /// <summary>The store-and-forward field, with its comma. It is empty on a trip with no meter record.</summary>
    private static ReadOnlySpan<byte> StoredFlag(in TaxiTrip trip)
    {
        if (trip.RateCode is null)
        {
            return ","u8;
        }

        return trip.PickedUpAt.Second == 0 && trip.Vendor == 1 ? ",Y"u8 : ",N"u8;
    }

    private static string TypeOf(string name, bool hasDoubleCodes) =>
        name switch
        {
            "VendorID" or "PULocationID" or "DOLocationID" => hasDoubleCodes ? "BIGINT" : "INTEGER",
            "passenger_count" or "RatecodeID" or "payment_type" or "trip_type" => hasDoubleCodes ? "DOUBLE" : "BIGINT",
            "ehail_fee" => hasDoubleCodes ? "INTEGER" : "DOUBLE",
            "store_and_fwd_flag" => "VARCHAR",
            _ => name.EndsWith("_datetime", StringComparison.Ordinal) ? "TIMESTAMP" : "DOUBLE",
        };

    private static LineWriter Places(this LineWriter line, in TaxiTrip trip, ZoneMap? map)
    {
        if (map is null)
        {
            return line.Code(trip.From.Id).Code(trip.To.Id);
        }

        // The seed is the trip's time, so that a refund has the positions of its charge.
        var random = new SeededRandom((ulong)trip.PickedUpAt.Ticks);
        return line.Position(map.PointIn(trip.From, random)).Position(map.PointIn(trip.To, random));
    }

    private static LineWriter Position(this LineWriter line, (double Longitude, double Latitude) point) =>
        line.Text(","u8).Number(point.Longitude, "F6").Text(","u8).Number(point.Latitude, "F6");

    private static LineWriter Charges(this LineWriter line, in TaxiBill bill) =>
        line.Hundredths(bill.Fare)
            .Hundredths(bill.Extra)
            .Hundredths(bill.Tax)
            .Hundredths(bill.Tip)
            .Hundredths(bill.Tolls);

    private static LineWriter Code(this LineWriter line, int? code) =>
        code is { } value ? line.Text(","u8).Number(value) : line.Text(","u8);

    /// <summary>Formatting whole numbers is many times quicker than formatting a double.</summary>
    private static LineWriter Hundredths(this LineWriter line, int value)
    {
        var (whole, part) = Math.DivRem(Math.Abs(value), 100);
        line.Text(value < 0 ? ",-"u8 : ","u8).Number(whole);
        return part == 0 ? line : line.Text([(byte)'.', (byte)('0' + (part / 10)), (byte)('0' + (part % 10))]);
    }
}
