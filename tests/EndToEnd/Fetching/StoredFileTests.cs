using System.Text;
using Warehouse.EndToEnd.Zones;
using Warehouse.Samples.Writing;

namespace Warehouse.EndToEnd.Fetching;

public sealed class StoredFileTests : FetchTest
{
    private const string Zones = "/tlc/misc/taxi_zone_lookup.csv";

    [Fact]
    public void CitiBike_IrregularNames_AreFoundOverSeveralPages()
    {
        List(
            "2023-citibike-tripdata.zip",
            "202401-citibike-tripdata.csv.zip",
            "JC-202206 citibike-tripdata.csv.zip",
            "JC-202207-citbike-tripdata.csv.zip",
            "JC-202209-citibike-tripdata.zip",
            "index.html"
        );

        Assert.Equal(
            ["2023-citibike-tripdata.zip New", "202401-citibike-tripdata.csv.zip New", "2024-02 NotPublished"],
            Outcomes(Fetch("bike_trips", null, "2023-11", "2024-02"))
        );
        Assert.Equal(
            [
                "2022-05 BeforeFirst",
                "JC-202206 citibike-tripdata.csv.zip New",
                "JC-202207-citbike-tripdata.csv.zip New",
                "2022-08 Failed",
                "JC-202209-citibike-tripdata.zip New",
            ],
            Outcomes(Fetch("bike_trips", "jersey-city", "2022-05", "2022-09"))
        );
    }

    [Fact]
    public void CitiBike_KeysWithPaths_AreNeverSaved()
    {
        List(
            "202401-citibike-tripdata.zip",
            "../202402-citibike-tripdata.zip",
            "202402-citibike-tripdata/../../x.zip",
            @"202402-citibike-tripdata\..\..\x.zip"
        );

        Assert.Equal(
            ["202401-citibike-tripdata.zip New", "2024-02 NotPublished"],
            Outcomes(Fetch("bike_trips", null, "2024-01", "2024-02"))
        );
        Assert.Single(Directory.GetFiles(Scratch, "*.zip", SearchOption.AllDirectories));
        Assert.Equal(3, Notes.Count(note => note.StartsWith("Passed over", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("<html><body>Sign in</body></html>", "not a bucket's listing")]
    [InlineData("<ListBucketResult><Contents>", "not a bucket's whole listing")]
    [InlineData("<ListBucketResult/>", "has no trip files")]
    [InlineData(
        "<ListBucketResult><IsTruncated>true</IsTruncated>"
            + "<NextContinuationToken>a+/=0</NextContinuationToken></ListBucketResult>",
        "no new page"
    )]
    public void CitiBike_BadListing_Fails(string listing, string expected)
    {
        Publishers.Fault = (_, _) => Reply.Of(200, listing);

        Assert.Contains(
            expected,
            Assert.Single(Fetch("bike_trips", null, "2024-01")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Tlc_Forbidden_FailsOnlyAnOldMonth()
    {
        Publishers.Files["/tlc/trip-data/green_tripdata_2024-11.parquet"] = Parquet();

        Assert.Equal(
            ["green_tripdata_2024-10.parquet Failed", "green_tripdata_2024-11.parquet New", "2024-12 NotPublished"],
            Outcomes(Fetch("taxi_trips", "green", "2024-10", "2024-12"))
        );
        Assert.Equal(["loaded|1"], Load());
        Assert.Equal(["2013-12 BeforeFirst"], Outcomes(Fetch("taxi_trips", "green", "2013-12")));
    }

    [Fact]
    public void Tlc_WrongContent_IsNotKept()
    {
        Publishers.Files["/tlc/trip-data/yellow_tripdata_2024-01.parquet"] = Parquet()[..^2];
        Publishers.Files[Zones] = "<html>Sign in</html>"u8.ToArray();

        Assert.Contains(
            "not a whole Parquet file",
            Assert.Single(Fetch("taxi_trips", null, "2024-01")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains("a web page", Assert.Single(Fetch("taxi_zones")).Message, StringComparison.Ordinal);
        Assert.Empty(Visible);
    }

    [Fact]
    public void Tlc_Shapes_AreFetchedAndLoad()
    {
        using var scratch = TestWarehouse.Empty(EngineKind.Embedded);
        var triangle = new Shape(7, "POLYGON ((-74 40.7, -74 40.73, -73.97 40.73, -74 40.7))");
        var zip = ShapeFiles.Zipped(scratch.WriteShapes("shapes", triangle), keepsFolder: true);
        Publishers.Files["/tlc/misc/taxi_zones.zip"] = File.ReadAllBytes(zip);

        Fetch("taxi_zone_shapes");

        Assert.Equal(["loaded|4"], Load());
    }

    [Fact]
    public void Tlc_Zones_AreAskedForByTagAndReplaceTheirLoad()
    {
        Publishers.Files[Zones] = "LocationID,Borough,Zone\n1,EWR,Newark\n"u8.ToArray();
        Fetch("taxi_zones");
        Load();
        Assert.Equal(["taxi_zone_lookup.csv Unchanged"], Outcomes(Fetch("taxi_zones")));
        Assert.NotNull(Assert.Single(Publishers.Server.Requests).Header("If-None-Match"));

        Publishers.Files[Zones] = "LocationID,Borough,Zone\n1,EWR,Newark\n2,Queens,Bay\n"u8.ToArray();

        Assert.Equal(["taxi_zone_lookup.csv Updated"], Outcomes(Fetch("taxi_zones")));
        Assert.Equal(["replaced|1", "loaded|2"], Load());
    }

    private static byte[] Parquet()
    {
        using var file = new MemoryStream();
        ParquetColumn[] columns =
        [
            new("lpep_pickup_datetime", "TIMESTAMP"),
            new("lpep_dropoff_datetime", "TIMESTAMP"),
            new("trip_distance", "DOUBLE"),
            new("fare_amount", "DOUBLE"),
            new("total_amount", "DOUBLE"),
        ];
        ParquetFile.Write(file, columns, csv =>
        {
            csv.Write(
                Encoding.UTF8.GetBytes(
                    $"{string.Join(',', columns.Select(column => column.Name))}\n2024-11-05 08:00:00,"
                        + $"2024-11-05 08:10:00,2,10,12\n"
                )
            );
            return 1;
        });
        return file.ToArray();
    }

    private void List(params string[] keys) =>
        Array.ForEach(keys, key => Publishers.Files[$"/citi_bike/{key}"] = FakePublishers.Trips("2024-01", 1));
}
