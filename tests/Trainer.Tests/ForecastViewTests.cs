namespace Warehouse.Trainer.Tests;

public sealed class EmbeddedForecastViewTests() : ForecastViewTests(EngineKind.Embedded);

public sealed class ServerForecastViewTests() : ForecastViewTests(EngineKind.Server);

/// <summary>The views over stored forecasts and their tests, from a few rows put straight into the ml tables.</summary>
public abstract class ForecastViewTests(EngineKind kind)
{
    private const string Training = """
        INSERT INTO ml.training (
            training_id, model, outcome, message, definition, metric, beats_baselines,
            training_rows, validation_rows, test_rows, test_mean, trained_at)
        VALUES (1, N'm', 'trained', N'', N'{}', 'rmse', 1, 0, 0, 4, 10, '2024-01-03');
        INSERT INTO ml.candidate (training_id, learner, is_baseline, is_chosen) VALUES (1, N'trees', 0, 1);
        INSERT INTO ml.score (training_id, learner, period_name, metric, value) VALUES (1, N'trees', 'test', 'mae', 1);
        INSERT INTO ml.lead_score (training_id, lead_hours, learner, is_baseline, row_count, rmse, mae) VALUES
            (1, 168, N'trees', 0, 9, 2, 1.25), (1, 168, N'mean', 1, 9, 4, 3), (1, 168, N'last', 1, 9, 8, 6),
            (1, 336, N'trees', 0, 7, 6, 4), (1, 336, N'mean', 1, 7, 10, 7), (1, 336, N'last', 1, 7, 8, 6),
            (1, 504, N'trees', 0, 5, 7, 4.5);
        """;

    // The data ends on 2 July, and the forecast is made as of the holiday two days later.
    private const string Forecast = """
        INSERT INTO ml.scoring (scoring_id, model, training_id, as_of, made_at, digest) VALUES
            (1, @model, 1, NULL, '2024-07-01', 'older'), (2, @model, 1, '2024-07-04', '2024-07-04', 'newer');
        INSERT INTO ml.prediction (model, entity, predicted_for, predicted, training_id, scoring_id)
        VALUES (@model, N'a', '2024-07-03 08:00', 1, 1, 2);
        INSERT INTO ml.forecast (
            scoring_id, entity, predicted_for, lead_hours, predicted, lower_bound, upper_bound, conditions)
        VALUES
            (1, N'a', '2024-07-03 08:00', 33, 99, 0, 99, NULL),
            (2, N'a', '2024-07-03 08:00', 9, 1, 0, 2, N'observed'),
            (2, N'a', '2024-07-04 08:00', 33, 2.126, 1, 4, N'forecast'),
            (2, N'b', '2024-07-04 08:00', 33, 8, 5, 12, N'forecast');
        INSERT INTO ml.forecast_day (
            scoring_id, is_total, entity, calendar_on, lead_hours, predicted, lower_bound, upper_bound, conditions)
        VALUES
            (1, 0, N'a', '2024-07-04', 72, 99, 0, 99, NULL),
            (2, 0, N'a', '2024-07-04', 48, 20, 15, 26, N'forecast'),
            (2, 0, N'b', '2024-07-04', 48, 80, 70, 95, N'forecast'),
            (2, 1, @total, '2024-07-04', 48, 100, 90, 115, N'forecast');
        INSERT INTO ml.recent_actual (model, entity, total_name, observed_at, days_back, actual) VALUES
            (@model, N'a', @total, '2024-07-02 08:00', 1, 3),
            (@model, N'a', @total, '2024-07-02 09:00', 1, 4),
            (@model, N'b', @total, '2024-07-02 08:00', 1, 10),
            (@model, N'b', @total, '2024-07-03 00:00', 0, 1);
        """;

    [Fact]
    public void Accuracy_KeptForecastsAndAnEarlierReleasesPrediction_AreEachJudgedAgainstTheTestAtTheirLead()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(Training);
        warehouse.Session.Execute(
            """
            INSERT INTO ml.scoring (scoring_id, model, training_id, made_at, digest, horizon_hours) VALUES
                (2, N'm', 1, '2024-01-04', 'a', 168), (3, N'm', 1, '2024-01-05', 'b', 168);
            INSERT INTO ml.forecast (scoring_id, entity, predicted_for, lead_hours, predicted) VALUES
                (2, N'a', '2024-02-06', 169, 15), (2, N'b', '2024-02-06', 400, 17), (2, N'c', '2024-02-06', 600, 30),
                (3, N'a', '2024-02-06', 168, 11), (3, N'a', '2024-02-07', 192, 50);
            INSERT INTO ml.actual (model, entity, observed_at, actual) VALUES
                (N'm', N'a', '2024-02-06', 10), (N'm', N'b', '2024-02-06', 10), (N'm', N'c', '2024-02-06', 10),
                (N'other', N'a', '2024-02-07', 1);
            INSERT INTO ml.prediction (model, entity, predicted_for, predicted, actual, training_id, scoring_id) VALUES
                (N'm', N'a', '2024-02-05', 10, 10, 1, 1), (N'm', N'a', '2024-02-06', 11, 10, 1, 3);
            """
        );

        Assert.Equal(
            ["1|2|0.5|1|0", "2|1|5|4|0", "3|1|7|4.5|1", "4|1|20|-1|0"],
            warehouse.Rows(
                """
                SELECT lead_week, predictions, mae, COALESCE(test_mae, -1), has_drifted
                FROM answers.forecast_accuracy
                ORDER BY lead_week
                """
            )
        );
        Assert.Equal(
            ["2024-01-04|2|15|10", "2024-01-05|1|11|10", "2024-01-05|2|50|-1"],
            warehouse.Rows(
                """
                SELECT CAST(made_at AS date), lead_week, predicted, COALESCE(actual, -1)
                FROM answers.forecast_history
                WHERE entity = N'a'
                ORDER BY made_at, predicted_for
                """
            )
        );
    }

    [Fact]
    public void TestViews_ScoresAndMissesByLead_GiveRatiosAndShares()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(Training);
        warehouse.Session.Execute(
            """
            INSERT INTO ml.coverage (training_id, grain, lead_hours, level_from, row_count, rows_below, rows_above)
            VALUES (1, 'row', 168, 8, 20, 1, 4), (1, 'row', 336, 8, 80, 8, 2), (1, 'total_day', 168, 8, 10, 5, 0);
            """
        );

        Assert.Equal(
            ["1|0.5", "2|0.75", "3|-1"],
            warehouse.Rows(
                """
                SELECT lead_week, COALESCE(rmse_ratio, -1)
                FROM answers.model_scores_by_lead
                WHERE is_baseline = 0
                ORDER BY lead_week
                """
            )
        );
        Assert.Equal(
            ["1|0.05|0.75|0.2", "2|0.1|0.875|0.025"],
            warehouse.Rows(
                """
                SELECT lead_week, share_below, share_within, share_above
                FROM answers.interval_coverage
                WHERE grain = 'row'
                ORDER BY lead_week
                """
            )
        );
        Assert.Equal(
            ["row|100|0.09|0.06", "total_day|10|0.5|0"],
            warehouse.Rows(
                """
                SELECT grain, test_rows, share_below, share_above
                FROM answers.interval_coverage_by_level
                ORDER BY grain
                """
            )
        );
    }

    [Fact]
    public void BikeViews_AForecastAsOfAHoliday_GiveItByHourAndByDayBesideThePast()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(Forecast, new { model = "bike-week-ahead", total = "new_york" });
        warehouse.Session.Execute(
            """
            INSERT INTO core.bike_station (
                station_key, station_id, station_name, station_label, system_name, is_depot, departures, arrivals)
            VALUES (1, N'1.01', N'a', N'a', 'new_york', 0, 1, 1), (2, N'2.02', N'b', N'b', 'new_york', 0, 1, 1);
            """
        );

        Assert.Equal(
            ["b|8|33|2024-07-04|forecast", "a|1|9|2024-07-04|observed", "a|2.13|33|2024-07-04|forecast"],
            warehouse.Rows(
                """
                SELECT entity, predicted, lead_hours, as_of, weather_source
                FROM answers.forecasts
                ORDER BY entity_place, predicted_for
                """
            )
        );
        Assert.Equal(
            ["2|past|1|3|-1", "2|past|1|4|-1", "2|gap|0|-1|1", "2|ahead|0|-1|2.13"],
            warehouse.Rows(
                """
                SELECT entity_place, period_name, days_back, COALESCE(actual, -1), COALESCE(predicted, -1)
                FROM answers.forecast_with_past
                WHERE entity = N'a'
                ORDER BY time_at
                """
            )
        );
        Assert.Equal(
            ["new_york|Thursday|1|Independence Day|100|90|115|forecast"],
            warehouse.Rows(
                """
                SELECT
                    entity, weekday_name, is_holiday, holiday_name,
                    predicted, lower_bound, upper_bound, weather_source
                FROM answers.forecast_by_day
                WHERE is_total = 1
                """
            )
        );
        Assert.Equal(
            ["a|2|7", "a|4|20", "b|2|10", "b|4|80", "new_york|2|17", "new_york|4|100"],
            warehouse.Rows(
                """
                SELECT entity, DAY(calendar_on), COALESCE(actual, predicted)
                FROM answers.forecast_by_day_with_past
                ORDER BY entity, calendar_on
                """
            )
        );
        Assert.Equal(
            ["new_york|1.01|a|2|15", "new_york|2.02|b|1|70", "new_york|-|-|0|90"],
            warehouse.Rows(
                """
                SELECT
                    system_name, COALESCE(station_id, N'-'), COALESCE(station_name, N'-'),
                    COALESCE(station_place, 0), lower_bound
                FROM answers.bike_forecast_by_day
                ORDER BY predicted
                """
            )
        );
    }

    [Fact]
    public void WithPast_AnEntityWhoseForecastEndsBeforeTheDay_HasNoGap()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(Forecast, new { model = "m", total = "all" });
        warehouse.Session.Execute("DELETE FROM ml.forecast WHERE entity = N'a' AND predicted_for >= '2024-07-04';");

        Assert.Equal(
            ["a|ahead|0", "b|ahead|1"],
            warehouse.Rows(
                """
                SELECT entity, period_name, COUNT(as_of)
                FROM answers.forecast_with_past
                WHERE predicted IS NOT NULL
                GROUP BY entity, period_name
                ORDER BY entity
                """
            )
        );
    }

    [Fact]
    public void SubwayViews_TwoStationsOfOneName_TellThemApartAndKeepTheSystemsRow()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Session.Execute(
            Forecast.Replace("@total", "NULL", StringComparison.Ordinal),
            new { model = "subway-week-ahead" }
        );
        warehouse.Session.Execute(
            """
            INSERT INTO core.subway_station (station_key, station_id, station_name, borough)
            VALUES (1, N'a', N'86 St', N'Manhattan'), (2, N'b', N'86 St', N'Brooklyn');
            """
        );

        Assert.Equal(
            ["0|86 St #a|26|Independence Day", "0|86 St #b|95|Independence Day", "1|-|115|Independence Day"],
            warehouse.Rows(
                """
                SELECT is_total, COALESCE(station_name, N'-'), upper_bound, holiday_name
                FROM answers.subway_forecast_by_day
                ORDER BY predicted
                """
            )
        );
        Assert.Equal(
            ["86 St #b|33|2024-07-04|forecast"],
            warehouse.Rows(
                """
                SELECT station_name, lead_hours, as_of, weather_source
                FROM answers.subway_forecasts
                WHERE station_place = 1
                """
            )
        );
        Assert.Equal(
            ["86 St #b|past|10", "86 St #b|past|1", "86 St #b|ahead|8"],
            warehouse.Rows(
                """
                SELECT station_name, period_name, COALESCE(actual, predicted)
                FROM answers.subway_forecast_with_past
                WHERE station_place = 1
                ORDER BY time_at
                """
            )
        );
        Assert.Equal(
            ["86 St #a|7", "86 St #a|20", "86 St #b|10", "86 St #b|80"],
            warehouse.Rows(
                """
                SELECT station_name, COALESCE(actual, predicted)
                FROM answers.subway_forecast_by_day_with_past
                ORDER BY station_id, calendar_on
                """
            )
        );
    }
}
