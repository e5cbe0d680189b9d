using System.Globalization;
using Warehouse.Trainer;

namespace Warehouse.EndToEnd.Docks;

public sealed class EmbeddedDockRiskTests() : DockRiskTests(EngineKind.Embedded);

public sealed class ServerDockRiskTests() : DockRiskTests(EngineKind.Server);

/// <summary>The features of the models bike-empty and bike-full, and the answers that show their forecasts.</summary>
public abstract class DockRiskTests(EngineKind kind) : IDisposable
{
    private const int Stations = 12;
    private const string Bases = "SELECT DISTINCT empty_basis, full_basis FROM answers.bike_station_risk";

    // A Tuesday, at 08:00 in New York.
    private static readonly DateTime Morning = new(2024, 4, 2, 12, 0, 0);
    private static readonly string[] Models = ["bike-empty", "bike-full"];

    private readonly TestWarehouse warehouse = TestWarehouse.Open(kind);

    [Fact]
    public void Risk_OneSnapshotAndNoModel_IsPersistenceAndGivesCrewsTheirList()
    {
        warehouse.LoadStations(Morning, count: 6);
        warehouse.LoadSnapshot(Morning.AddMinutes(10), 0, 5, 10, null, 10, 0);
        warehouse.Transform();

        Assert.Equal(["persistence|persistence"], warehouse.Rows(Bases));
        Assert.Equal(
            ["s0|3|3|0", "s1|3|0|0", "s2|3|0|3", "s4|3|0|3", "s5|3|3|0"],
            warehouse.Rows(
                """
                SELECT feed_station_id, COUNT(*), SUM(empty_probability), SUM(full_probability)
                FROM answers.bike_station_risk
                GROUP BY feed_station_id
                ORDER BY feed_station_id
                """
            )
        );
        Assert.Equal(
            ["bring|1|s0|5|s2|2.22", "bring|2|s5|5|s4|1.11", "take|1|s2|5|s0|2.22", "take|2|s4|5|s5|1.11"],
            warehouse.Rows(
                """
                SELECT action, place, feed_station_id, bikes_to_move, counterpart_station_id, counterpart_km
                FROM answers.bike_rebalancing
                ORDER BY action, place
                """
            )
        );
    }

    [Fact]
    public void ComingHours_OnTheHourAndAcrossClockChanges_AreThreeDistinctHoursWithTrueLeads()
    {
        // The clocks skip 02:00 half an hour after the first, and show 01:00 twice around the last three.
        Assert.Equal(["3|30", "4|90", "5|150"], ComingHoursAfter("2024-03-10 06:30"));
        Assert.Equal(["9|60", "10|120", "11|180"], ComingHoursAfter("2024-04-02 12:00"));
        Assert.Equal(["23|1", "0|61", "1|121"], ComingHoursAfter("2024-04-03 02:59"));
        Assert.Equal(["1|30", "2|150", "3|210"], ComingHoursAfter("2024-11-03 04:30"));
        Assert.Equal(["2|90", "3|150", "4|210"], ComingHoursAfter("2024-11-03 05:30"));
        Assert.Equal(["2|30", "3|90", "4|150"], ComingHoursAfter("2024-11-03 06:30"));
    }

    [Fact]
    public void Features_SnapshotsArriveOutOfOrderAndOneIsUnloaded_HaveTheRightValuesAndEqualARebuild()
    {
        const string all = "SELECT * FROM features.dock_risk ORDER BY hour_at, feed_station_id, is_ahead";
        const string labels = """
            SELECT DISTINCT hour_of_day, is_empty
            FROM features.dock_risk
            WHERE is_empty IS NOT NULL
            ORDER BY hour_of_day
            """;
        int Load(int minutes, int bikes)
        {
            var loadId = warehouse.LoadSnapshot(Morning.AddMinutes(minutes), bikes, bikes, bikes);
            warehouse.Transform();
            return loadId;
        }

        // 09:00 has a near snapshot on each side. The nearest to 10:00 is 16 minutes away.
        Load(minutes: 0, bikes: 8);
        Load(minutes: 50, bikes: 6);
        Load(minutes: 136, bikes: 0);
        Load(minutes: 185, bikes: 0);
        Assert.Equal(["9|0", "11|1"], warehouse.Rows(labels));

        Load(minutes: 65, bikes: 0);
        Load(minutes: 100, bikes: 4);
        warehouse.Unload(Load(minutes: 200, bikes: 3));
        warehouse.Transform();
        Assert.Equal(["9|1", "11|1"], warehouse.Rows(labels));
        Assert.Equal(
            ["49|-1|-4|-8"],
            warehouse.Rows(
                """
                SELECT DISTINCT minutes_empty, minutes_full, change_1_hour, change_3_hours
                FROM features.dock_risk
                WHERE is_ahead = 1
                """
            )
        );

        var incremental = warehouse.Rows(all);
        warehouse.Transform(full: true);
        Assert.Equal(incremental, warehouse.Rows(all));
    }

    [Fact]
    public void Models_OneMoreSnapshot_GiveNewRisksWithoutTrainingAndNeverShowTheOldOnes()
    {
        const int days = 6;
        warehouse.StageDailyTides(Morning, days, Stations);
        warehouse.Transform();
        Assert.All(TrainAsARunDoes(), result => Assert.Equal(TrainOutcome.Trained, result.Outcome));
        Score();
        Assert.Equal(["model|model"], warehouse.Rows(Bases));
        Assert.Equal(
            ["bike-empty|3", "bike-full|3"],
            warehouse.Rows(
                """
                SELECT model, COUNT(*)
                FROM answers.bike_risk_scores
                WHERE hours_ahead = 1 OR brier_ratio < 0.5
                GROUP BY model
                ORDER BY model
                """
            )
        );

        // The new snapshot has the same three coming hours as the one that was scored.
        var later = Morning.AddDays(days).AddMinutes(5);
        warehouse.LoadSnapshot(later, RiskFeed.Tide(later, Stations));
        warehouse.Transform();
        Assert.Equal(["persistence|persistence"], warehouse.Rows(Bases));

        Assert.All(TrainAsARunDoes(), result => Assert.Equal(TrainOutcome.Postponed, result.Outcome));
        Score();
        Assert.Equal(["model|model"], warehouse.Rows(Bases));
        Assert.Equal(["36"], warehouse.Rows("SELECT COUNT(*) FROM answers.bike_station_risk"));

        // At 14:00 UTC, s4 is full and s10 is empty.
        Assert.Equal(
            ["s4|0|1", "s10|1|0"],
            warehouse.Rows(
                """
                SELECT feed_station_id, CAST(empty_probability + 0.5e0 AS int), CAST(full_probability + 0.5e0 AS int)
                FROM answers.bike_station_risk
                WHERE hours_ahead = 2 AND feed_station_id IN ('s4', 's10')
                ORDER BY full_probability DESC
                """
            )
        );
    }

    public void Dispose()
    {
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    private string[] ComingHoursAfter(string utc)
    {
        warehouse.LoadSnapshot(DateTime.Parse(utc, CultureInfo.InvariantCulture), 5);
        warehouse.Transform();
        return warehouse.Rows(
            """
            SELECT DATEPART(hour, risk.predicted_for), coming.lead_minutes
            FROM answers.bike_station_risk AS risk
            JOIN features.dock_risk AS coming ON coming.hour_at = risk.predicted_for AND coming.is_ahead = 1
            ORDER BY risk.hours_ahead
            """
        );
    }

    private IReadOnlyList<TrainResult> TrainAsARunDoes() =>
        new ModelTrainer(warehouse.Workspace).Train(new() { Models = Models, OnlyIfChanged = true });

    private void Score() =>
        Assert.All(new ModelScorer(warehouse.Workspace).Score(Models, onlyIfChanged: true), result =>
            Assert.Equal(ScoreOutcome.Scored, result.Outcome)
        );
}
