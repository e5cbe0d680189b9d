-- One row per training, day and week of lead. What are the sums of its errors on what has arrived since?
-- A prediction that has no lead, or whose lead was not stored, counts under the first week.
-- gap_lead_hours is the longest lead of the rows that were predicted across a gap, or NULL if there are none.
CREATE VIEW ml.error_by_day AS
WITH compared AS (
    SELECT
        history.training_id,
        history.predicted_for,
        history.lead_week,
        CASE WHEN history.lead_hours > scoring.horizon_hours THEN history.lead_hours END AS gap_lead_hours,
        history.predicted,
        history.lower_bound,
        history.upper_bound,
        history.actual
    FROM answers.forecast_history AS history
    JOIN ml.scoring AS scoring ON scoring.scoring_id = history.scoring_id
    WHERE history.actual IS NOT NULL
    UNION ALL
    SELECT training_id, predicted_for, 1, CAST(NULL AS int), predicted, lower_bound, upper_bound, actual
    FROM ml.prediction AS prediction
    WHERE actual IS NOT NULL
        AND NOT EXISTS (SELECT 1 FROM ml.scoring AS scoring WHERE scoring.scoring_id = prediction.scoring_id)
),
stored AS (
    SELECT
        training_id,
        CAST(predicted_for AS date) AS observed_on,
        lead_week,
        MAX(gap_lead_hours) AS gap_lead_hours,
        COUNT_BIG(*) AS row_count,
        SUM(CAST(
            CASE
                WHEN actual BETWEEN lower_bound AND upper_bound THEN 1
                WHEN lower_bound IS NOT NULL THEN 0
            END AS bigint
        )) AS covered_rows,
        SUM(ABS(actual)) AS actual_sum,
        SUM(predicted - actual) AS error_sum,
        SUM(ABS(predicted - actual)) AS size_sum,
        SUM(SQUARE(predicted - actual)) AS square_sum
    FROM compared
    GROUP BY training_id, CAST(predicted_for AS date), lead_week
)
SELECT
    training_id, observed_on, 1 AS lead_week, CAST(NULL AS int) AS gap_lead_hours,
    row_count, covered_rows, actual_sum, error_sum, size_sum, square_sum
FROM ml.later_error
UNION ALL
-- A day in ml.later_error already counts that day's stored predictions, so those are added only for other days.
SELECT
    training_id, observed_on, lead_week, gap_lead_hours,
    row_count, covered_rows, actual_sum, error_sum, size_sum, square_sum
FROM stored
WHERE NOT EXISTS (
    SELECT 1
    FROM ml.later_error AS later
    WHERE later.training_id = stored.training_id AND later.observed_on = stored.observed_on
);
