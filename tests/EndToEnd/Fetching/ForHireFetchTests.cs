using System.Text;
using Warehouse.EndToEnd.ForHire;
using Warehouse.Samples.Writing;

namespace Warehouse.EndToEnd.Fetching;

public sealed class ForHireFetchTests : FetchTest
{
    [Fact]
    public void Trips_OfBothSeries_AreFetchedFromTheirFirstMonthsAndLoadSideBySide()
    {
        var ride = new Ride("2019-02-02 08:00:00");
        Publishers.Files["/tlc/trip-data/fhvhv_tripdata_2019-02.parquet"] = Parquet(
            Ride.HighVolume(ride with { SharedRequest = "Y" }, ride with { AccessARide = "yes" })
        );
        Publishers.Files["/tlc/trip-data/fhv_tripdata_2019-02.parquet"] = Parquet(Ride.Plain(ride));

        Assert.Equal(
            ["2019-01 BeforeFirst", "fhvhv_tripdata_2019-02.parquet New"],
            Outcomes(Fetch("for_hire_trips", null, "2019-01", "2019-02"))
        );
        Assert.Equal(["fhv_tripdata_2019-02.parquet New"], Outcomes(Fetch("for_hire_trips", "fhv", "2019-02")));
        Assert.Equal(["2014-12 BeforeFirst"], Outcomes(Fetch("for_hire_trips", "fhv", "2014-12")));
        Assert.Equal(["loaded|1", "loaded|2"], Load());
        Assert.Equal(
            ["1|NULL", "0|1"],
            Loaded.Rows(
                """
                SELECT CAST(shared_request_flag AS int), CAST(access_a_ride_flag AS int) FROM staging.for_hire_trips
                WHERE hvfhs_license_num IS NOT NULL ORDER BY line_number
                """
            )
        );
    }

    [Fact]
    public void Totals_OfANewerEdition_ReplaceTheirLoad()
    {
        const string Address = "/tlc_reports/data_reports_monthly.csv";
        const string Header = "Month/Year,License Class,Trips Per Day\n";
        Publishers.Files[Address] = Encoding.UTF8.GetBytes(Header + "2025-01,Green,5\n");
        Fetch("tlc_totals");
        Load();
        Publishers.Files[Address] = Encoding.UTF8.GetBytes(Header + "2025-02,Green,7\n2025-01,Green,6\n");

        Assert.Equal(["data_reports_monthly.csv Updated"], Outcomes(Fetch("tlc_totals")));
        Assert.Equal(["replaced|1", "loaded|2"], Load());
    }

    /// <summary>The same rows as Parquet, with times as times and the rest as text.</summary>
    private static byte[] Parquet(string csv)
    {
        var columns = csv[..csv.IndexOf('\n')]
            .Split(',')
            .Select(name => new ParquetColumn(
                name,
                name.EndsWith("datetime", StringComparison.Ordinal) ? "TIMESTAMP" : "VARCHAR"
            ))
            .ToList();
        using var file = new MemoryStream();
        ParquetFile.Write(file, columns, rows =>
        {
            rows.Write(Encoding.UTF8.GetBytes(csv));
            return 0;
        });
        return file.ToArray();
    }
}
