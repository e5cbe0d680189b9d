-- One row per model, whole day, and entity or total of entities, from the model's newest scoring, to two decimals.
-- How much is coming each day, and within which 90% interval?
-- The interval is the day's own, and no sum of the hours' bounds.
-- For a total, the entity is the value of the model's total_by, or NULL.
-- entity_place ranks the entities, and apart from them the totals, by the sum of their predictions, with no ties.
CREATE VIEW answers.forecast_by_day AS
WITH days AS (
    SELECT
        newest.model,
        newest.as_of,
        forecast.*,
        SUM(forecast.predicted) OVER (PARTITION BY newest.model, forecast.is_total, forecast.entity) AS entity_total
    FROM ml.newest_scoring AS newest
    JOIN ml.forecast_day AS forecast ON forecast.scoring_id = newest.scoring_id
)
SELECT
    days.model,
    days.is_total,
    days.entity,
    DENSE_RANK() OVER (
        PARTITION BY days.model, days.is_total
        ORDER BY days.entity_total DESC, days.entity
    ) AS entity_place,
    days.calendar_on,
    calendar.weekday_name,
    calendar.is_holiday,
    holiday.holiday_name,
    CAST(ROUND(days.predicted, 2) AS float) AS predicted,
    CAST(ROUND(days.lower_bound, 2) AS float) AS lower_bound,
    CAST(ROUND(days.upper_bound, 2) AS float) AS upper_bound,
    days.lead_hours,
    days.as_of,
    days.conditions AS weather_source
FROM days
LEFT JOIN core.calendar_hour AS calendar ON calendar.calendar_on = days.calendar_on AND calendar.hour_of_day = 0
LEFT JOIN core.holiday AS holiday ON holiday.holiday_on = days.calendar_on;
