-- One row per model, entity and time, in the model's newest forecast or shortly before it, to two decimals.
-- How does what is coming compare with what has just happened?
-- The period is past (it has an actual), gap (after the data, but before as_of) or ahead.
-- days_back counts the days before the forecast begins, and is 0 within it.
-- entity_place ranks a model's entities by the sum of their predictions, highest first, with no ties.
CREATE VIEW answers.forecast_with_past AS
WITH entities AS (
    SELECT
        model,
        entity,
        -- An entity whose data is too old has a forecast that ends before as_of, and so it has no gap.
        CASE WHEN CAST(MAX(predicted_for) AS date) >= as_of THEN as_of END AS as_of,
        ROW_NUMBER() OVER (PARTITION BY model ORDER BY SUM(predicted) DESC, entity) AS entity_place
    FROM ml.newest_forecast
    GROUP BY model, entity, as_of
),
times AS (
    SELECT
        model,
        entity,
        observed_at AS time_at,
        actual,
        CAST(NULL AS float) AS predicted,
        CAST(NULL AS float) AS lower_bound,
        CAST(NULL AS float) AS upper_bound,
        days_back
    FROM ml.recent_actual
    UNION ALL
    SELECT model, entity, predicted_for, CAST(NULL AS float), predicted, lower_bound, upper_bound, 0
    FROM ml.newest_forecast
)
SELECT
    entities.model,
    entities.entity,
    entities.entity_place,
    times.time_at,
    CAST(ROUND(times.actual, 2) AS float) AS actual,
    CAST(ROUND(times.predicted, 2) AS float) AS predicted,
    CAST(ROUND(times.lower_bound, 2) AS float) AS lower_bound,
    CAST(ROUND(times.upper_bound, 2) AS float) AS upper_bound,
    entities.as_of,
    CASE
        WHEN times.actual IS NOT NULL THEN 'past'
        WHEN CAST(times.time_at AS date) < entities.as_of THEN 'gap'
        ELSE 'ahead'
    END AS period_name,
    times.days_back,
    holiday.holiday_name
FROM times
JOIN entities ON entities.model = times.model AND COALESCE(entities.entity, N'') = COALESCE(times.entity, N'')
LEFT JOIN core.holiday AS holiday ON holiday.holiday_on = CAST(times.time_at AS date);
