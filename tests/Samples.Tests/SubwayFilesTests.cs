using Warehouse.Samples.Subway;

namespace Warehouse.Samples.Tests;

public sealed class SubwayFilesTests : IClassFixture<DefaultSamples>
{
    private readonly DefaultSamples samples;

    public SubwayFilesTests(DefaultSamples samples)
    {
        this.samples = samples;
        samples.Text(
            """
            CREATE TABLE IF NOT EXISTS line AS
            SELECT *, strptime(transit_timestamp, '%m/%d/%Y %I:%M:%S %p') AS hour_start, replace(ridership, ',',
                '')::int AS riders,
                filename LIKE '%revised.csv' AS is_revised
            FROM read_csv('subway/*.csv', all_varchar = true, filename = true)
            """
        );
    }

    [Fact]
    public void Files_AtTheDefaultSize_HoldFiveStationsForSixMonths()
    {
        Assert.Equal(
            "5 2021-01-01 2021-06-30",
            samples.Text(
                "SELECT count(DISTINCT station_complex_id) || ' ' || min(hour_start)::date || ' ' || "
                    + "max(hour_start)::date FROM line"
            )
        );
        Assert.Equal(
            samples
                .Written.Files.Where(file => file.Path.Contains("MTA_", StringComparison.Ordinal))
                .Sum(file => file.Rows),
            samples.Number("SELECT count(*) FROM line")
        );
    }

    [Theory]
    [InlineData("WHERE ridership LIKE '%,%'")]
    [InlineData("WHERE station_complex_id = 'TRAM1'")]
    [InlineData("GROUP BY station_complex_id HAVING count(DISTINCT latitude) = 2 AND count(DISTINCT transit_mode) = 2")]
    [InlineData(
        "GROUP BY station_complex_id, hour_start, fare_class_category HAVING count(DISTINCT is_revised) = 2 "
            + "AND count(DISTINCT riders) = 2"
    )]
    public void Files_HaveThePortalsFaults(string fault) =>
        Assert.True(samples.Number($"SELECT count(*) FROM (SELECT 1 FROM line {fault})") > 0);

    [Fact]
    public void Files_InTheHourThatAListedEventEnds_HaveItsCrowd()
    {
        var percentOfUsual = samples.Number(
            """
            SELECT (100 * avg(riders) FILTER (listed.date IS NOT NULL)
                / avg(riders) FILTER (listed.date IS NULL))::bigint
            FROM line
            LEFT JOIN read_csv('events/events.csv', all_varchar = true) AS listed
                ON listed.venue_station_id = line.station_complex_id
                AND (listed.date || ' ' || listed.start_time)::timestamp + INTERVAL 3 HOUR = line.hour_start
            WHERE station_complex_id = '3'
            """
        );

        Assert.InRange(percentOfUsual, 300, 3000);
    }

    [Fact]
    public void Files_AtALargerSize_HaveAboutTheRowsAskedForInEveryMonth()
    {
        var months = new SubwayFiles()
            .Plan(new City(new() { Rows = 400_000, Months = 8 }))
            .SkipLast(1)
            .Select(file => file.Write(Stream.Null))
            .ToList();

        Assert.Equal(8, months.Count);
        Assert.InRange(months.Sum(), 380_000, 420_000);
    }
}
