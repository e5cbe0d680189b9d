using CsCheck;
using Warehouse.EndToEnd.ForHire;

namespace Warehouse.EndToEnd.Increments;

/// <summary>Generators of for-hire files, and of the monthly reports that they are compared with.</summary>
internal static class ForHireSubjects
{
    /// <summary>There are so few distinct trips that most files share some, in either layout.</summary>
    public static Subject Trips()
    {
        var rides =
            from pickup in Gen.OneOf("2021-03-30 08:00:00", "2021-03-30 08:00:20", "2021-04-01 08:00:00")
            from seconds in Gen.Frequency((6, 600), (1, 30))
            from baseNumber in Gen.OneOf("B02764", "B02510", "B00001")
            from wait in Gen.OneOf(60, 300)
            from shared in Gen.OneOf("Y", "N")
            select new Ride(pickup, seconds)
            {
                License = "",
                Base = baseNumber,
                WaitSeconds = wait,
                SharedRequest = shared,
            };
        var files =
            from name in Gen.OneOf(
                "fhvhv_tripdata_2021-03.csv",
                "fhvhv_tripdata_2021-04.csv",
                "fhv_tripdata_2021-03.csv",
                "fhv-extract.csv"
            )
            from rows in rides.Array[3, 13]
            let isHighVolume = name.StartsWith("fhvhv", StringComparison.Ordinal)
            select new InputFile(name, isHighVolume ? Ride.HighVolume(rows) : Ride.Plain(rows));
        return new("for-hire", files, ["core.for_hire_trip"]);
    }

    public static Subject Totals()
    {
        var lines =
            from month in Gen.OneOf("2021-03", "2021-04")
            from licenseClass in Gen.OneOf("Yellow", "Green", "FHV - High Volume")
            from trips in Gen.Int[1, 9]
            select $"{month},{licenseClass},{trips}\n";
        var files =
            from name in Gen.OneOf("data_reports_monthly.csv", "tlc-report.csv")
            from rows in lines.Array[3, 13]
            select new InputFile(name, "Month/Year,License Class,Trips Per Day\n" + string.Concat(rows));
        return new("tlc-totals", files, ["core.tlc_month"]);
    }
}
