-- One row per model, whole day, and entity or total of entities, in the model's newest forecast or shortly before it.
-- How do the coming days compare with those that have just passed?
-- A past total is over the entities that are forecast.
CREATE VIEW answers.forecast_by_day_with_past AS
WITH entities AS (
    SELECT DISTINCT model, is_total, entity, entity_place, as_of
    FROM answers.forecast_by_day
),
-- The day on which a forecast begins is not whole, so it is left out.
past AS (
    SELECT
        model,
        CAST(0 AS bit) AS is_total,
        entity,
        CAST(observed_at AS date) AS calendar_on,
        SUM(actual) AS actual
    FROM ml.recent_actual
    WHERE days_back > 0
    GROUP BY model, entity, CAST(observed_at AS date)
    UNION ALL
    SELECT model, CAST(1 AS bit), total_name, CAST(observed_at AS date), SUM(actual)
    FROM ml.recent_actual
    GROUP BY model, total_name, CAST(observed_at AS date)
    HAVING MIN(days_back) > 0
)
SELECT
    entities.model,
    entities.is_total,
    entities.entity,
    entities.entity_place,
    past.calendar_on,
    CAST(ROUND(past.actual, 2) AS float) AS actual,
    CAST(NULL AS float) AS predicted,
    CAST(NULL AS float) AS lower_bound,
    CAST(NULL AS float) AS upper_bound,
    entities.as_of,
    holiday.holiday_name,
    CAST(NULL AS nvarchar(100)) AS weather_source
FROM past
JOIN entities
    ON entities.model = past.model
    AND entities.is_total = past.is_total
    AND COALESCE(entities.entity, N'') = COALESCE(past.entity, N'')
LEFT JOIN core.holiday AS holiday ON holiday.holiday_on = past.calendar_on
UNION ALL
SELECT
    model,
    is_total,
    entity,
    entity_place,
    calendar_on,
    CAST(NULL AS float) AS actual,
    predicted,
    lower_bound,
    upper_bound,
    as_of,
    holiday_name,
    weather_source
FROM answers.forecast_by_day;
