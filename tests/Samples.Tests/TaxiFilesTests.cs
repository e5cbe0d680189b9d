using System.Text.RegularExpressions;
using Warehouse.Samples.Taxis;

namespace Warehouse.Samples.Tests;

public sealed class TaxiFilesTests : IClassFixture<DefaultSamples>
{
    private readonly DefaultSamples samples;

    public TaxiFilesTests(DefaultSamples samples)
    {
        this.samples = samples;
        samples.Text(
            """
            CREATE TABLE IF NOT EXISTS trip AS
            WITH raw AS (
                FROM read_csv('taxi/*_tripdata_*.csv*', union_by_name = true, filename = true)
                UNION ALL BY NAME FROM read_parquet('taxi/*.parquet', union_by_name = true, filename = true)),
            timed AS (
                SELECT *, tpep_pickup_datetime IS NOT NULL AS is_yellow, coalesce(tpep_pickup_datetime,
                    lpep_pickup_datetime) AS start,
                    date_diff('second', start, coalesce(tpep_dropoff_datetime, lpep_dropoff_datetime)) AS seconds,
                        trip_distance * 3600 / seconds AS mph
                FROM raw)
            SELECT *, CASE
                WHEN NOT contains(parse_filename(filename), strftime(start, '%Y-%m')) THEN 'outside_period'
                WHEN seconds < 0 THEN 'negative_duration'
                WHEN trip_distance < 0 THEN 'negative_distance'
                WHEN total_amount < 0 AND count(*) OVER (PARTITION BY is_yellow, start, seconds, PULocationID,
                    abs(total_amount)) = 2 THEN 'reversal'
                WHEN VendorID <> 7 AND seconds NOT BETWEEN 60 AND if(is_yellow, 4, 6) * 3600 THEN 'duration'
                WHEN trip_distance NOT BETWEEN 0.5 AND if(is_yellow, 25, 50) THEN 'distance'
                WHEN VendorID <> 7 AND mph > if(is_yellow, 25, 55) THEN 'speed'
                WHEN passenger_count > 5 THEN 'passengers'
                WHEN payment_type NOT BETWEEN 0 AND 6 THEN 'payment_type'
                WHEN fare_amount > 1000 THEN 'fare' END AS exclusion
            FROM timed;
            CREATE OR REPLACE VIEW kept AS FROM trip WHERE exclusion IS NULL AND total_amount > 0 AND VendorID <> 7
            """
        );
    }

    [Theory]
    [InlineData(200_000, 14, "2021-01")]
    [InlineData(200_001, 58, "2019-03")]
    public void Plan_OnlyASmallSample_KeepsToTheLastSixMonths(long rows, int files, string first)
    {
        var paths = new TaxiFiles().Plan(new City(new() { Rows = rows })).Select(file => file.Path).ToArray();

        Assert.Equal(files, paths.Length);
        Assert.Equal(
            [
                $"taxi/yellow_tripdata_{first}.csv",
                $"taxi/green_tripdata_{first}.csv.gz",
                "taxi/taxi_zone_lookup.csv",
                "taxi/taxi_zones.zip",
            ],
            paths.Where(path => !path.EndsWith(".parquet", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Rows_AreAboutThoseAskedForAndExactlyThoseReported()
    {
        Assert.InRange(Count("true"), 197_000, 203_000);
        Assert.InRange(Count("is_yellow") / Count("true"), 0.84, 0.86);
        Assert.All(samples.Written.Files.Where(file => Regex.IsMatch(file.Path, "(yellow|green)_tripdata_")), file =>
            Assert.Equal(file.Rows, Count($"parse_filename(filename) = '{Path.GetFileName(file.Path)}'"))
        );
    }

    [Fact]
    public void Columns_AreThePublishersAndDrift()
    {
        const string Yellow =
            "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,trip_distance,RatecodeID,"
            + "store_and_fwd_flag,PULocationID,"
            + "DOLocationID,payment_type,fare_amount,extra,mta_tax,tip_amount,tolls_amount,"
            + "improvement_surcharge,total_amount,congestion_surcharge";
        const string Green =
            "VendorID,lpep_pickup_datetime,lpep_dropoff_datetime,store_and_fwd_flag,RatecodeID,PULocationID,"
            + "DOLocationID,passenger_count,trip_distance,"
            + "fare_amount,extra,mta_tax,tip_amount,tolls_amount,ehail_fee,improvement_surcharge,"
            + "total_amount,payment_type,trip_type,congestion_surcharge";

        Assert.Equal(Yellow, Describe("column_name", "* FROM 'taxi/yellow_tripdata_2021-01.csv'"));
        Assert.Equal(Yellow, Describe("column_name", "* FROM 'taxi/yellow_tripdata_2021-03.parquet'"));
        Assert.Equal(Yellow + ",airport_fee", Describe("column_name", "* FROM 'taxi/yellow_tripdata_2021-04.parquet'"));
        Assert.Equal(Green, Describe("column_name", "* FROM 'taxi/green_tripdata_2021-06.parquet'"));
        Assert.Equal(
            "DOUBLE,DOUBLE,DOUBLE",
            Describe(
                "column_type",
                "passenger_count, RatecodeID, payment_type FROM 'taxi/green_tripdata_2021-02.parquet'"
            )
        );
        Assert.Equal(
            "BIGINT,BIGINT,BIGINT",
            Describe(
                "column_type",
                "passenger_count, RatecodeID, payment_type FROM 'taxi/green_tripdata_2021-03.parquet'"
            )
        );

        string Describe(string part, string query) =>
            samples.Text($"SELECT string_agg({part}, ',') FROM (DESCRIBE SELECT {query})");
    }

    [Theory]
    [InlineData("is_yellow")]
    [InlineData("NOT is_yellow")]
    public void Trips_BreakEveryRuleAtASmallRate(string colour)
    {
        Assert.Equal(
            "distance duration fare negative_distance negative_duration outside_period passengers "
                + "payment_type reversal speed",
            samples.Text($"SELECT string_agg(DISTINCT exclusion, ' ' ORDER BY exclusion) FROM trip WHERE {colour}")
        );
        Assert.InRange(Count($"{colour} AND exclusion IS NOT NULL") / Count(colour), 0.01, 0.04);
    }

    [Theory]
    [InlineData("total_amount < 0")]
    [InlineData("passenger_count IS NULL AND payment_type IS NULL")]
    [InlineData("VendorID = 7 AND seconds = 0")]
    [InlineData("RatecodeID = 2")]
    [InlineData("RatecodeID = 5")]
    [InlineData("airport_fee > 0")]
    public void KeptTrips_IncludeAFewOfEachOddKind(string kind) =>
        Assert.InRange(Count($"exclusion IS NULL AND {kind}"), 10, 10_000);

    [Theory]
    [InlineData("ehail_fee IS NOT NULL")]
    [InlineData("tip_amount <> 0 AND payment_type IS DISTINCT FROM 1")]
    [InlineData("RatecodeID = 2 AND exclusion IS NULL AND abs(fare_amount) <> 52")]
    [InlineData(
        "abs(fare_amount + extra + mta_tax + tip_amount + tolls_amount + improvement_surcharge + "
            + "congestion_surcharge + coalesce(airport_fee, 0) - total_amount) > 0.001"
    )]
    [InlineData("PULocationID NOT IN (SELECT LocationID FROM 'taxi/taxi_zone_lookup.csv')")]
    public void Trips_NeverContradictThemselves(string contradiction) => Assert.Equal(0, Count(contradiction));

    [Fact]
    public void Trips_FollowTheMeterTheClockAndThePlace()
    {
        Assert.InRange(
            samples.Number("SELECT corr(fare_amount, trip_distance) FROM kept WHERE RatecodeID = 1"),
            0.9,
            0.995
        );
        Assert.True(Mph("hour(start) = 3") > 1.3 * Mph("hour(start) = 16"));
        Assert.True(Mph("congestion_surcharge = 0") > 1.1 * Mph("congestion_surcharge > 0"));
        Assert.True(
            Count("isodow(start) = 2 AND hour(start) = 8") > 2 * Count("isodow(start) = 7 AND hour(start) = 8")
        );
        Assert.True(Count("hour(start) = 18") > 5 * Count("hour(start) = 4"));

        double Mph(string where) => samples.Number($"SELECT median(mph) FROM kept WHERE {where}");
    }

    [Fact]
    public void Zones_HaveThePublishersLayoutAndNamesOfTheirOwn()
    {
        Assert.Equal(
            "\"LocationID\",\"Borough\",\"Zone\",\"service_zone\"",
            File.ReadLines(samples.Written.Named("zone_lookup").Path).First()
        );
        Assert.Equal(265, samples.Number("SELECT count(DISTINCT Zone) FROM 'taxi/taxi_zone_lookup.csv'"));
        Assert.Equal(
            "Bronx,Brooklyn,EWR,Manhattan,N/A,Queens,Staten Island,Unknown",
            samples.Text("SELECT string_agg(DISTINCT Borough, ',' ORDER BY Borough) FROM 'taxi/taxi_zone_lookup.csv'")
        );
    }

    [Fact]
    public void Write_OnlyOneMonth_GivesTheSameParquetAsTheWholeSet()
    {
        using var part = new SampleFolder(new() { Only = file => file.Month == new DateOnly(2021, 4, 1) });

        Assert.Equal(
            File.ReadAllBytes(samples.Written.Named("yellow_tripdata_2021-04").Path),
            File.ReadAllBytes(part.Named("yellow").Path)
        );
    }

    [Fact]
    public void Write_AMonthWithNoTrips_IsStillParquet()
    {
        using var tiny = new SampleFolder(new() { Rows = 1, Months = 6 });
        var empty = tiny.Files.First(file =>
            file.Rows == 0 && file.Path.EndsWith(".parquet", StringComparison.Ordinal)
        );

        Assert.Equal(0, samples.Number($"SELECT count(VendorID) FROM '{empty.Path}'"));
    }

    private double Count(string where) => samples.Number($"SELECT count(*) FROM trip WHERE {where}");
}
