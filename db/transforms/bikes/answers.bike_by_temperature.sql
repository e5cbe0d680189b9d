-- One row per system, 5 °C band and kind of day, over covered hours with a temperature.
-- Does warmth matter more at weekends?
-- An hour is covered when a loaded file accounts for its day, even if it has no trips.
CREATE VIEW answers.bike_by_temperature AS
SELECT
    system_name,
    from_c,
    from_c + 5 AS below_c,
    is_weekend,
    COUNT_BIG(*) AS hours,
    SUM(departures) AS departures,
    CAST(SUM(departures) AS float) / COUNT_BIG(*) AS departures_per_hour,
    -- A mean of fewer than ten hours is too uncertain to rely on.
    CASE WHEN COUNT_BIG(*) < 10 THEN 1 ELSE 0 END AS has_few_hours
FROM answers.bike_demand
WHERE from_c IS NOT NULL
GROUP BY system_name, from_c, is_weekend;
