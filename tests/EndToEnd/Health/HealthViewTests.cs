using Warehouse.EndToEnd.Bikes;
using Warehouse.EndToEnd.ForHire;
using Warehouse.EndToEnd.Taxis;

namespace Warehouse.EndToEnd.Health;

public sealed class EmbeddedHealthViewTests() : HealthViewTests(EngineKind.Embedded);

public sealed class ServerHealthViewTests() : HealthViewTests(EngineKind.Server);

/// <summary>The values of the views behind the report's Health page.</summary>
public abstract class HealthViewTests(EngineKind kind)
{
    private const string March = "yellow_tripdata_2021-03.csv";

    [Fact]
    public void Exclusions_OfSeveralSources_GiveTheReasonTheLimitInForceAndAnExample()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute("UPDATE core.bike_rule SET lowest = 1.5 WHERE exclusion = 'duration';");
        warehouse.Load(March, Cab.Yellow(new(), new(Miles: "0.2"), new(Miles: "0.3"), new() { Passengers = "7" }));
        warehouse.Load("fhvhv_tripdata_2021-03.csv", Ride.HighVolume(new(), new(Miles: "20")));
        warehouse.Load(
            "JC-202106-citibike-tripdata.csv",
            TripFiles.New(new Trip("2021-06-01 09:00:00", TripFiles.Grove) { End = "2021-06-01 09:01:00" })
        );
        warehouse.Transform();

        Assert.Equal(
            [
                "The trip took too short or too long a time.|at least 1.5 minutes|1|100|2|1.00 minutes",
                "The average speed is not plausible.|at most 80 mph|1|50|3|120.00 mph",
                "The trip went too short or too long a way.|yellow: 0.5 to 25 miles; green: 0.5 to 50 miles|2|50|3|0.200 miles",
                "The number of passengers is not plausible.|at most 5 people|1|25|5|7 passengers",
            ],
            warehouse.Rows(
                """
                SELECT reason, allowed, rows_left_out, left_out_pct, example_line_number, example_finding
                FROM answers.exclusions
                ORDER BY source, outcome
                """
            )
        );
        Assert.Equal(
            ["The average speed is not plausible.|at most 80 mph"],
            warehouse.Rows("SELECT reason, allowed FROM answers.for_hire_cleaning WHERE outcome = 'speed'")
        );
    }

    [Fact]
    public void Exclusions_OfAProjectsSource_AreWordedFromTheRulesName()
    {
        using var warehouse = TestWarehouse.Open(kind);
        AddLoad(warehouse, "sales");
        warehouse.Session.Execute(
            "INSERT INTO meta.load_outcome VALUES (1, 'kept', 5), (1, 'duplicate', 2), (1, 'no_price', 3);"
        );

        Assert.Equal(
            [
                "Another row holds the same record, which counts once.|2|a.csv",
                "The row breaks the rule \"no price\".|3|a.csv",
            ],
            warehouse.Rows("SELECT reason, rows_left_out, example_file_name FROM answers.exclusions ORDER BY outcome")
        );
    }

    [Fact]
    public void Files_UnloadedOrNotTransformed_SayWhy()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Unload(warehouse.Load(March, Cab.Yellow(new Cab())));
        warehouse.Load("yellow_tripdata_2021-04.csv", Cab.Yellow(new Cab("2021-04-02 08:00:00")));

        Assert.Equal(
            [
                "removed|It was unloaded, so its rows no longer count.|2",
                "loaded|No transform has counted its rows yet.|1",
            ],
            warehouse.Rows("SELECT status, explanation, newest_first FROM answers.files ORDER BY load_id")
        );
    }

    [Fact]
    public void CheckResults_OfAFailedCheck_GiveItsTitleMeaningAndRowInWords()
    {
        using var warehouse = TestWarehouse.Open(kind).Holding(March, Cab.Yellow(new Cab()));
        warehouse.Check();

        var row = Assert.Single(
            warehouse.Rows("SELECT title, meaning, finding FROM answers.check_results WHERE result <> 'passed'")
        );

        Assert.StartsWith("Sources that are out of date|A source's newest row is older", row, StringComparison.Ordinal);
        Assert.Contains("from that table.|Source: taxi_trips; ", row, StringComparison.Ordinal);
    }

    [Fact]
    public void ModelStatus_WithFiles_GivesTheNewestAttemptOrSaysThatThereWasNone()
    {
        const string Status =
            "SELECT model_name, training_outcome, is_in_use, explanation FROM answers.model_status ORDER BY model_name";
        using var warehouse = TestWarehouse.Open(kind);
        Assert.Empty(warehouse.Rows(Status));

        AddLoad(warehouse, "subway_ridership");
        warehouse.Session.Execute(
            """
            INSERT INTO ml.training (
                training_id, model, outcome, message, definition, beats_baselines,
                training_rows, validation_rows, test_rows, trained_at)
            VALUES
                (1, 'subway-busy', 'no_data', 'Nothing.', '', 0, 0, 0, 0, '2024-01-01'),
                (2, 'subway-busy', 'too_little_data', 'Six hours.', '', 0, 0, 0, 0, '2024-01-02');
            """
        );

        Assert.Equal(
            [
                "subway-busy|too_little_data|0|Six hours.",
                "subway-week-ahead|never_trained|0|It has not been trained. Run \"warehouse train\".",
            ],
            warehouse.Rows(Status)
        );
    }

    [Fact]
    public void Runs_OfSeveralSteps_ShareTheirRunsPlace()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(
            """
            DELETE FROM meta.run;
            INSERT INTO meta.run (run_id, step_number, step, outcome, started_at, run_by) VALUES
                (1, 1, 'load', 'done', '2024-01-01', ''),
                (2, 1, 'load', 'done', '2024-01-02', ''),
                (2, 2, 'transform', 'failed', '2024-01-02', '');
            """
        );

        Assert.Equal(
            ["load|done|2", "load|done|1", "transform|failed|1"],
            warehouse.Rows("SELECT step, step_outcome, newest_first FROM answers.runs ORDER BY run_id, step_number")
        );
    }

    private static void AddLoad(TestWarehouse warehouse, string source) =>
        warehouse.Session.Execute(
            """
            INSERT INTO meta.file_load (
                load_id, source, file_name, status, is_publisher_name, is_generated,
                rows_read, rows_loaded, rows_rejected, started_at)
            VALUES (1, @source, 'a.csv', 'loaded', 0, 0, 10, 10, 0, '2024-01-01');
            """,
            new { source }
        );
}
