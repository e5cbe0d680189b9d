-- One row per system and strength of rain, over covered hours whose rain is known. How many riders does rain put off?
-- An hour is covered when a loaded file accounts for its day, even if it has no trips.
CREATE VIEW answers.bike_by_rain AS
SELECT
    system_name,
    rain_level,
    rain,
    COUNT_BIG(*) AS hours,
    SUM(departures) AS departures,
    CAST(SUM(departures) AS float) / COUNT_BIG(*) AS departures_per_hour,
    -- A mean of fewer than ten hours is too uncertain to rely on.
    CASE WHEN COUNT_BIG(*) < 10 THEN 1 ELSE 0 END AS has_few_hours
FROM core.bike_rain_hour
GROUP BY system_name, rain_level, rain;
