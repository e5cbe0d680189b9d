-- One row per model, training, week from Monday and week of lead. How did its predictions compare with what arrived?
-- Every kept forecast counts. lead_week is 1 for leads up to 168 hours, and for predictions that have no lead.
-- A week has drifted when its mean absolute error is over 1.5 times the test period's at the same lead,
-- both in the target's units and as a share of the target's mean. A lead that was not tested has no test_mae.
CREATE VIEW answers.forecast_accuracy AS
-- 1 January 1900 was a Monday. Adding 7 keeps the remainder from being negative for earlier dates.
WITH dated AS (
    SELECT
        days.*,
        DATEADD(day, -((DATEDIFF(day, '19000101', observed_on) % 7 + 7) % 7), observed_on) AS week_start
    FROM ml.error_by_day AS days
),
weeks AS (
    SELECT
        training_id,
        week_start,
        lead_week,
        MAX(gap_lead_hours) AS gap_lead_hours,
        SUM(row_count) AS predictions,
        SUM(actual_sum) / NULLIF(SUM(row_count), 0) AS mean_actual,
        SUM(error_sum) / NULLIF(SUM(row_count), 0) AS bias,
        SUM(size_sum) / NULLIF(SUM(row_count), 0) AS mae,
        SQRT(SUM(square_sum) / NULLIF(SUM(row_count), 0)) AS rmse,
        CAST(SUM(covered_rows) AS float) / NULLIF(SUM(row_count), 0) AS interval_coverage
    FROM dated
    GROUP BY training_id, week_start, lead_week
),
-- A row of ml.lead_score stands for the 168 hours of lead that end at its lead_hours.
tested AS (
    SELECT
        weeks.*,
        CASE WHEN weeks.gap_lead_hours IS NULL THEN score.value ELSE lead_score.mae END AS test_mae
    FROM weeks
    JOIN ml.candidate AS candidate ON candidate.training_id = weeks.training_id AND candidate.is_chosen = 1
    JOIN ml.score AS score
        ON score.training_id = candidate.training_id
        AND score.learner = candidate.learner
        AND score.period_name = 'test'
        AND score.metric = 'mae'
    LEFT JOIN ml.lead_score AS lead_score
        ON lead_score.training_id = weeks.training_id
        AND lead_score.is_baseline = 0
        AND lead_score.lead_hours >= weeks.gap_lead_hours
        AND lead_score.lead_hours < weeks.gap_lead_hours + 168
)
SELECT
    training.model,
    tested.training_id,
    tested.week_start,
    tested.predictions,
    tested.mean_actual,
    tested.bias,
    tested.mae,
    tested.rmse,
    tested.interval_coverage,
    tested.test_mae,
    CAST(
        CASE
            WHEN tested.mae > 1.5e0 * tested.test_mae
                AND tested.mae * training.test_mean > 1.5e0 * tested.test_mae * tested.mean_actual
                THEN 1
            ELSE 0
        END AS bit
    ) AS has_drifted,
    tested.lead_week
FROM tested
JOIN ml.training AS training ON training.training_id = tested.training_id;
