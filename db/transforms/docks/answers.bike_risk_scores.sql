-- One row per risk model and coming hour, on the test period of the model's newest training.
-- How much better is it than saying that a station stays as it is? A Brier score is the mean squared error of a
-- probability, so a ratio below 1 is better. Test rows that have left features.dock_risk no longer count.
CREATE VIEW answers.bike_risk_scores AS
WITH errors AS (
    SELECT
        tested.model,
        known.hours_ahead,
        tested.predicted - tested.actual AS model_error,
        CASE WHEN tested.model = 'bike-empty' THEN known.was_empty ELSE known.was_full END - tested.actual
            AS persistence_error
    FROM ml.test_prediction AS tested
    JOIN features.dock_risk AS known
        ON known.feed_station_id = tested.entity COLLATE Latin1_General_BIN2 AND known.hour_at = tested.observed_at
    WHERE tested.model IN ('bike-empty', 'bike-full') AND known.is_ahead = 0
)
SELECT
    model,
    hours_ahead,
    COUNT_BIG(*) AS test_rows,
    AVG(SQUARE(model_error)) AS brier,
    AVG(SQUARE(persistence_error)) AS persistence_brier,
    SUM(SQUARE(model_error)) / NULLIF(SUM(SQUARE(persistence_error)), 0) AS brier_ratio
FROM errors
GROUP BY model, hours_ahead;
