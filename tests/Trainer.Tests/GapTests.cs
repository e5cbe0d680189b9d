using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Forecasting;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Tests;

public sealed class EmbeddedGapTests() : GapTests(EngineKind.Embedded);

public sealed class ServerGapTests() : GapTests(EngineKind.Server);

/// <summary>
/// Two shops sell by the day from 2021 to 2023. Their level wanders, so older history says less. Saturdays add 50, and
/// the north sells 100 more than the south.
/// </summary>
public abstract class GapTests : IDisposable
{
    private const string Definition = """
        {
          "view": "features.daily_sales",
          "target": "sold",
          "time": "sold_on",
          "entity": "shop",
          "to_score": "is_coming",
          "horizon_hours": 168,
          "conditions": "kind_of_day",
          "features": [
            { "group": "calendar", "numbers": ["is_saturday"] },
            { "group": "history", "timing": "history", "numbers": ["week_before"] },
            { "group": "season", "timing": "change", "numbers": ["day_number"] }
          ],
          "baselines": [{ "name": "last_week", "column": "baseline" }, { "name": "mean", "mean_by": [] }],
          "learners": [{ "name": "ridge", "parameters": { "l2": 0.00001 } }]
        }
        """;

    private static readonly DateTime Opening = new(2021, 1, 1);
    private static readonly DateTime Origin = new(2024, 1, 1);

    private readonly TestWarehouse warehouse;
    private readonly List<string> warnings = [];

    protected GapTests(EngineKind kind)
    {
        warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(
            """
            CREATE TABLE core.daily_sale (shop varchar(10) NOT NULL, sold_on datetime2(0) NOT NULL, sold float NULL);
            GO
            CREATE VIEW features.daily_sales AS
            WITH days AS (
                SELECT shop, sold_on, sold, DATEDIFF(day, '20210101', sold_on) AS day_number,
                    LAG(sold, 7) OVER (PARTITION BY shop ORDER BY sold_on) AS week_before
                FROM core.daily_sale
                WHERE sold_on < '20240108' OR sold_on < (SELECT MAX(needed_until) FROM ml.forecast_scope)
            )
            SELECT days.*, COALESCE(week_before, 0) + 9 AS baseline,
                CASE WHEN day_number % 7 = 1 THEN 1 ELSE 0 END AS is_saturday,
                CASE WHEN day_number % 7 = 1 THEN 'saturday' ELSE 'other' END AS kind_of_day,
                CASE WHEN sold_on >= '20240101' THEN 1 ELSE 0 END AS is_coming
            FROM days
            WHERE day_number >= 7;
            GO
            INSERT INTO meta.transform (name, kind, checksum, is_built_in, data_version, deployed_at)
            VALUES ('features.daily_sales', 'view', 'text', 0, 'first', '2024-01-01');
            """
        );
        warehouse.Session.Insert("core.daily_sale", ["shop", "sold_on", "sold"], Sales());
    }

    private Workspace Workspace =>
        warehouse.Workspace with
        {
            Definitions = Definitions.BuiltIn.Where(_ => false).With("models/sales.json", Definition),
            Feedback = new() { Warn = warnings.Add },
        };

    [Fact]
    public void StaleTable_ThreeWeeksBeyondTheHorizon_HasThatWeeksHistoryAndItsOwnCalendar()
    {
        var model = ModelFiles.Read(new("sales.json", Definition, IsBuiltIn: false));
        var table = new FeatureReader(warehouse.Session, Workspace, model).Known();
        var stale = new StaleFeatures(model, table);
        var saturday = Array.LastIndexOf(table.Times, new DateTime(2023, 12, 30));

        var row = stale.TableOf([stale.Of(saturday, weeks: 3)], StaleFeatures.GapDefinitionOf(model));

        var fourWeeksBefore = warehouse.Session.Scalar<double>(
            "SELECT sold FROM core.daily_sale WHERE shop = 'south' AND sold_on = '20231202'"
        );
        Assert.Equal("south", row.EntityOf(0));
        Assert.Equal([1, (float)fourWeeksBefore, 21, 3], row.Features.Select(column => column.Values[0]));
        Assert.Null(stale.Of(0, weeks: 1).Source);
    }

    [Fact]
    public void Score_AsOfFiveWeeksLater_HasEveryDayWithIntervalsThatWidenAndABacktestByLead()
    {
        Assert.Equal(TrainOutcome.Trained, Assert.Single(new ModelTrainer(Workspace).Train(new())).Outcome);

        var result = Score("2024-02-05", AsOfSource.Flag);

        Assert.Equal((2 * 43, Origin, new DateTime(2024, 2, 12)), (result.Rows, result.From, result.Until));
        Assert.Equal(["0"], warehouse.Rows("SELECT COUNT(*) FROM ml.forecast_scope"));
        Assert.InRange(Predicted("north", "20240210") - Predicted("south", "20240210"), 70, 130);
        Assert.InRange(Predicted("north", "20240210") - Predicted("north", "20240209"), 35, 65);
        Assert.True(Width("20240212") > 1.3 * Width("20240101"));

        const string rmse = "SELECT AVG(rmse) FROM ml.lead_score WHERE is_baseline = 0 AND lead_hours";
        Assert.Equal(["15"], warehouse.Rows("SELECT COUNT(*) FROM ml.lead_score WHERE learner = 'last_week'"));
        Assert.True(Number($"{rmse} > 840") > 1.3 * Number($"{rmse} = 168"));
        Assert.Equal(
            ["entity_day", "row", "total_day"],
            warehouse.Rows("SELECT DISTINCT grain FROM ml.coverage ORDER BY 1")
        );
        Assert.InRange(
            Number("SELECT 1e0 * SUM(rows_below + rows_above) / SUM(row_count) FROM ml.coverage WHERE grain = 'row'"),
            0.02,
            0.25
        );
        Assert.Empty(warnings);

        // A new day makes a new forecast, and the same day does not.
        Assert.Equal(ScoreOutcome.Unchanged, Score("2024-02-05", AsOfSource.Clock, onlyIfChanged: true).Outcome);
        Assert.Equal(2 * 44, Score("2024-02-06", AsOfSource.Clock, onlyIfChanged: true).Rows);
        Assert.Equal(2 * 98, Score("2024-03-31", AsOfSource.Flag).Rows);
        Assert.Equal(2 * 2, Score("2023-12-26", AsOfSource.Flag).Rows);

        // Out of reach, a flag is refused, a setting warns, and today is simply not used.
        var refused = Score("2024-04-01", AsOfSource.Flag);
        Assert.Equal(ScoreOutcome.OutOfReach, refused.Outcome);
        Assert.Contains("91 days before 2024-04-01", refused.Message, StringComparison.Ordinal);
        Assert.Equal(ScoreOutcome.OutOfReach, Score("2023-06-01", AsOfSource.Flag).Outcome);
        Assert.Equal(2 * 7, Score("2024-04-01", AsOfSource.Clock).Rows);
        Assert.Equal(ScoreOutcome.Unchanged, Score("2024-04-02", AsOfSource.Clock, onlyIfChanged: true).Outcome);
        Assert.Empty(warnings);
        Assert.Equal(2 * 7, Score("2024-04-01", AsOfSource.Setting).Rows);
        Assert.Contains("at most 90 days", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Interval_OfSkewedCounts_MissesOnBothSidesOfAPeakAndNeverBelowAnEmptyNight()
    {
        var random = new Random(3);
        var predicted = Enumerable
            .Range(0, 60_000)
            .Select(row => row % 50 == 0 ? 15 + random.NextSingle() : 0.3f + (random.NextSingle() / 10))
            .ToArray();
        double[] Draw() =>
            Array.ConvertAll(predicted, level =>
                Math.Floor(-level * Math.Log(random.NextDouble() * random.NextDouble()) / 2)
            );
        var interval = Interval.Fit(
            ModelFiles.Read(new("sales.json", Shops.Definition, IsBuiltIn: false)),
            Draw(),
            predicted
        );

        var peaks = Draw().Zip(predicted).Where(row => row.Second > 8).ToList();

        Assert.InRange(peaks.Average(row => row.First < interval.Around(row.Second).Lower ? 1 : 0), 0.02, 0.08);
        Assert.InRange(peaks.Average(row => row.First > interval.Around(row.Second).Upper ? 1 : 0), 0.02, 0.08);
        Assert.Equal(0, interval.Around(0.3f).Lower);
    }

    public void Dispose()
    {
        warehouse.Session.Execute(
            """
            DROP VIEW features.daily_sales;
            DROP TABLE core.daily_sale;
            DELETE FROM meta.transform WHERE name = 'features.daily_sales';
            """
        );
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    private static IEnumerable<object[]> Sales()
    {
        var random = new Random(5);
        var level = 0.0;
        for (var day = Opening; day < Origin.AddDays(120); day = day.AddDays(1))
        {
            level = (0.98 * level) + (4 * (random.NextDouble() - 0.5));
            var usual = 200 + level + (day.DayOfWeek == DayOfWeek.Saturday ? 50 : 0);
            yield return ["north", day, day < Origin ? usual + 100 + random.NextDouble() : null];
            yield return ["south", day, day < Origin ? usual + random.NextDouble() : null];
        }
    }

    private ScoreResult Score(string day, AsOfSource source, bool onlyIfChanged = false) =>
        Assert.Single(
            new ModelScorer(Workspace).Score([], onlyIfChanged, new(DateOnly.ParseExact(day, "yyyy-MM-dd"), source))
        );

    private double Number(string sql) => warehouse.Session.Scalar<double>(sql);

    private double Predicted(string shop, string day) =>
        Number($"SELECT predicted FROM ml.prediction WHERE entity = '{shop}' AND predicted_for = '{day}'");

    private double Width(string day) =>
        Number($"SELECT AVG(upper_bound - lower_bound) FROM ml.prediction WHERE predicted_for = '{day}'");
}
