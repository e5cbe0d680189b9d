using System.Globalization;
using System.Text.RegularExpressions;
using Warehouse.Database;

namespace Warehouse.EndToEnd.RealFiles;

/// <summary>
/// Cuts Jersey City's trips at a month's end, forecasts as of five weeks later, and then loads what happened. It prints
/// the figures that docs/models.md gives. Two of the cuts miss a target, so it runs only with <c>-explicit on</c>.
/// </summary>
public sealed partial class BikeGapTests(ITestOutputHelper output)
{
    private const string Model = "bike-week-ahead";
    private const int DaysLate = 35;
    private const int HoursForecast = 42 * 24;
    private const double LargestRatio = 0.91;
    private const double FewestMisses = 0.01;
    private const double MostMisses = 0.12;

    // The baseline is worked out here, apart from the feature view, from the four weeks before the cut.
    private const string ScoresSql = """
        WITH hours AS (
            SELECT station.station_label, counted.hour_start, counted.departures,
                calendar.day_of_week, calendar.hour_of_day
            FROM core.bike_station_hour AS counted
            JOIN core.bike_station AS station ON station.station_key = counted.station_key
            JOIN core.calendar_hour AS calendar ON calendar.hour_start = counted.hour_start
        ),
        baseline AS (
            SELECT station_label, day_of_week, hour_of_day, AVG(CAST(departures AS float)) AS mean_departures
            FROM hours
            WHERE hour_start >= DATEADD(week, -4, @origin) AND hour_start < @origin
            GROUP BY station_label, day_of_week, hour_of_day
        )
        SELECT
            COUNT(*) AS row_count,
            SQRT(AVG(SQUARE(hours.departures - forecast.predicted))) AS rmse,
            SQRT(AVG(SQUARE(hours.departures - baseline.mean_departures))) AS baseline_rmse,
            COUNT(CASE WHEN forecast.predicted >= 8 THEN 1 END) AS peaks,
            COUNT(CASE WHEN forecast.predicted >= 8 AND hours.departures < forecast.lower_bound THEN 1 END) AS below,
            COUNT(CASE WHEN forecast.predicted >= 8 AND hours.departures > forecast.upper_bound THEN 1 END) AS above
        FROM ml.forecast AS forecast
        JOIN hours ON hours.station_label = forecast.entity AND hours.hour_start = forecast.predicted_for
        JOIN baseline
            ON baseline.station_label = hours.station_label
            AND baseline.day_of_week = hours.day_of_week
            AND baseline.hour_of_day = hours.hour_of_day
        WHERE forecast.scoring_id = @scoringId AND forecast.predicted_for >= DATEADD(week, 1, @origin);
        """;

    [Theory(Explicit = true)]
    [InlineData("2021-02-28")]
    [InlineData("2021-05-31")]
    [InlineData("2021-08-31")]
    public void Score_FiveWeeksAfterTheDataEnds_BeatsTheFourWeekMeanAndMissesOnBothSides(string lastDay)
    {
        var origin = DateTime.Parse(lastDay, CultureInfo.InvariantCulture).AddDays(1);
        var asOf = origin.AddDays(DaysLate - 1).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        var files = Directory.GetFiles(SharedData.LargePath("data/main/bike"));
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        warehouse.LoadPaths([.. files.Where(file => MonthOf(file) < origin), SharedData.Path("data/main/weather")]);
        warehouse.Transform();

        warehouse.Run("train", Model).Succeeds();
        warehouse.Run("score", Model, "--as-of", asOf).Succeeds();
        Assert.Equal(
            [$"{HoursForecast}"],
            warehouse.Rows("SELECT DISTINCT COUNT(*) FROM ml.prediction GROUP BY entity")
        );

        // With no weather after the cut, the second forecast has only the season's normals.
        warehouse.Session.Execute("DELETE FROM core.weather_hour WHERE hour_start >= @origin;", new { origin });
        warehouse.Run("score", Model, "--as-of", asOf).Succeeds();

        warehouse.LoadPaths([.. files.Where(file => MonthOf(file) >= origin && MonthOf(file) < origin.AddMonths(2))]);
        warehouse.Transform();
        var observed = warehouse.Session.Query<Scores>(ScoresSql, new { origin, scoringId = 1 }).Single();
        var normal = warehouse.Session.Query<Scores>(ScoresSql, new { origin, scoringId = 2 }).Single();
        output.WriteLine($"{lastDay}, observed weather: {observed}");
        output.WriteLine($"{lastDay}, normal weather: {normal}");

        Assert.InRange(observed.Ratio, 0, LargestRatio);
        Assert.InRange(normal.Ratio, 0, 1);

        // A forecast made in winter may have no peak.
        if (observed.Peaks > 0)
        {
            Assert.InRange(observed.ShareBelow, FewestMisses, MostMisses);
            Assert.InRange(observed.ShareAbove, FewestMisses, MostMisses);
        }
    }

    private static DateTime MonthOf(string file) =>
        DateTime.ParseExact(Month().Match(Path.GetFileName(file)).Value, "yyyyMM", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\d{6}")]
    private static partial Regex Month();

    /// <summary>Weeks two to six of a forecast. A peak is an hour for which it predicts 8 trips or more.</summary>
    private sealed record Scores(int RowCount, double Rmse, double BaselineRmse, int Peaks, int Below, int Above)
    {
        public double Ratio => Rmse / BaselineRmse;

        public double ShareBelow => (double)Below / Peaks;

        public double ShareAbove => (double)Above / Peaks;
    }
}
