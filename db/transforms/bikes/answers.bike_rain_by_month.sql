-- One row per system, month and strength of rain, over covered hours whose rain is known. How often did it rain in a
-- given year and month, and how many rode?
CREATE VIEW answers.bike_rain_by_month AS
SELECT
    system_name,
    YEAR(month_start) AS [year],
    MONTH(month_start) AS month_of_year,
    month_start,
    rain_level,
    rain,
    COUNT_BIG(*) AS hours,
    SUM(departures) AS departures,
    CAST(SUM(departures) AS float) / COUNT_BIG(*) AS departures_per_hour,
    -- A mean of fewer than ten hours is too uncertain to rely on.
    CASE WHEN COUNT_BIG(*) < 10 THEN 1 ELSE 0 END AS has_few_hours
FROM core.bike_rain_hour
GROUP BY system_name, month_start, rain_level, rain;
