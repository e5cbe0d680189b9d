using System.Formats.Tar;
using System.Globalization;
using System.IO.Compression;

namespace Warehouse.EndToEnd.Engines;

/// <summary>
/// A warehouse with every subject, trained models and a user's project, as the first release wrote them, opens whole.
/// tests/Released/make-format-1.sh says what it holds.
/// </summary>
public sealed class FormatOneTests : IDisposable
{
    private const string Predictions = "SELECT model, entity, predicted_for, predicted FROM ml.prediction";
    private const string Outcomes = "SELECT load_id, outcome, row_count FROM meta.load_outcome WHERE row_count <> 0";

    private static readonly string[] Facts =
    [
        "core.bike_trip",
        "core.bike_station",
        "core.bike_station_hour",
        "core.card_transaction",
        "core.rental_hour",
        "core.sales",
        "core.subway_ridership",
        "core.subway_station",
        "core.subway_station_hour",
        "core.taxi_trip",
        "core.taxi_zone",
        "core.timed_trip",
        "core.weather_hour",
    ];

    private static readonly string[] ShowRain =
    [
        "answers.bike_by_rain",
        "answers.city_by_day",
        "answers.subway_by_precipitation",
        "answers.subway_weather_correlation",
        "answers.weather_by_month",
        "core.weather_hour",
    ];

    private const string Warnings = "answers.report_warnings";

    private readonly TestWarehouse warehouse = TestWarehouse.Empty(EngineKind.Embedded);

    public FormatOneTests()
    {
        using var archive = File.OpenRead(Path.Combine(SharedData.Checkout, "tests", "Released", "format-1.tar.gz"));
        using var tar = new GZipStream(archive, CompressionMode.Decompress);
        TarFile.ExtractToDirectory(tar, warehouse.Folder, overwriteFiles: false);
    }

    [Fact]
    public void Upgrade_WithTheProject_KeepsAnswersAndModelsAndTakesAnotherMonth()
    {
        // Nothing has been deployed yet, so these are the released views, with their released columns.
        var queries = Queries();
        var released = Read(queries);
        Assert.All(Facts, fact => Assert.NotEmpty(released[fact]));

        RunWithProject("migrate");
        var migrated = Read(queries);
        Assert.Single(migrated[Warnings].Except(released[Warnings]), warning =>
            warning.ToString().Contains("have not been rebuilt", StringComparison.Ordinal)
        );
        Views.AssertSame(released, new(migrated) { [Warnings] = released[Warnings] });

        AssertStoredModelsPredictTheSame();

        // The first release put Open-Meteo's rain in the hour after it fell. A transform corrects that, and only that.
        var releasedRain = warehouse.Rows(RainyHours(hoursLate: 1));
        RunWithProject("transform");
        Assert.NotEmpty(releasedRain);
        Assert.Equal(releasedRain, warehouse.Rows(RainyHours(hoursLate: 0)));
        Views.AssertSame(WithoutRain(released), WithoutRain(Read(queries)));

        AssertTakesJune();
    }

    [Fact]
    public void Upgrade_WithoutTheProject_KeepsItsObjectsWorking()
    {
        const string Months = "SELECT month_start, row_count FROM answers.sales_by_month ORDER BY month_start";

        // A user's own schema may have the name that a later migration gives to one of the tool's.
        warehouse.Session.Execute("CREATE SCHEMA work;");
        warehouse.Run("transform").Succeeds();
        Assert.Equal(
            ["2021-01-01|31", "2021-02-01|28", "2021-03-01|31", "2021-04-01|30", "2021-05-01|31"],
            warehouse.Rows(Months)
        );

        var loadId = Assert.Single(warehouse.Rows("SELECT load_id FROM answers.loads WHERE source = 'sales'"));
        warehouse.Run("unload", loadId).Succeeds();
        warehouse.Run("transform").Succeeds();
        Assert.Empty(warehouse.Rows(Months));
    }

    public void Dispose() => warehouse.Dispose();

    // April has no change of the clocks.
    private static string RainyHours(int hoursLate) =>
        $"""
            SELECT DATEADD(hour, -{hoursLate}, hour_start), precipitation_mm
            FROM core.weather_hour
            WHERE precipitation_mm > 0 AND MONTH(DATEADD(hour, -{hoursLate}, hour_start)) = 4
            ORDER BY hour_start
            """;

    private static Dictionary<string, string[]> WithoutRain(Dictionary<string, string[]> rows) =>
        rows.Where(entry => !ShowRain.Contains(entry.Key)).ToDictionary();

    private void AssertStoredModelsPredictTheSame()
    {
        var stored = ReadPredictions();
        Assert.Equal(["9"], warehouse.Rows("SELECT COUNT(DISTINCT model) FROM ml.prediction"));
        warehouse.Session.Execute("DELETE FROM ml.prediction;");

        RunWithProject("score");

        // Models add in single precision, in an order that the runtime and the processor choose.
        const double Tolerance = 1e-5;
        var scored = ReadPredictions();
        Assert.Equal(stored.Keys.Order(), scored.Keys.Order());
        Assert.All(stored, row =>
            Assert.Equal(row.Value, scored[row.Key], Tolerance * Math.Max(1, Math.Abs(row.Value)))
        );
    }

    private Dictionary<string, double> ReadPredictions() =>
        warehouse
            .Rows(Predictions)
            .ToDictionary(
                row => row[..row.LastIndexOf('|')],
                row => double.Parse(row[(row.LastIndexOf('|') + 1)..], CultureInfo.InvariantCulture)
            );

    private void AssertTakesJune()
    {
        RunWithProject("load", Path.Combine(warehouse.Folder, "next"));
        RunWithProject("transform");
        RunWithProject("check");
        RunWithProject("score");
        RunWithProject("report", "--out", Path.Combine(warehouse.Folder, "report.html"));

        Assert.Equal(
            ["bike_trips", "sales", "subway_ridership", "taxi_trips"],
            warehouse.Rows(
                """
                SELECT DISTINCT source FROM answers.loads
                WHERE rows_kept > 0 AND (file_name LIKE '%2021%06%' OR file_name = 'sales-june.csv')
                ORDER BY source
                """
            )
        );
        Assert.Equal(
            ["30"],
            warehouse.Rows("SELECT row_count FROM answers.sales_by_month WHERE month_start = '2021-06-01'")
        );
        Assert.Equal(
            ["2021-07-01 00:00:00"],
            warehouse.Rows("SELECT MAX(predicted_for) FROM ml.prediction WHERE model = 'bike-departures'")
        );

        var queries = Queries();
        var incremental = Read(queries);
        RunWithProject("transform", "--full");
        Views.AssertSame(Read(queries), incremental);
    }

    private void RunWithProject(params string[] args) =>
        warehouse.Run([.. args, "--project", Path.Combine(warehouse.Folder, "kiosk")]).Succeeds();

    private Dictionary<string, string> Queries()
    {
        var names = Views.Answers(warehouse).Concat(Facts);
        var queries = names.ToDictionary(name => name, name => Views.Query(warehouse, name));
        queries["meta.load_outcome"] = Outcomes;
        return queries;
    }

    private Dictionary<string, string[]> Read(Dictionary<string, string> queries) =>
        queries.ToDictionary(query => query.Key, query => warehouse.Rows(query.Value));
}
