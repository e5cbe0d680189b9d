-- One row per system, year, season and strength of rain. How many trips did rain cost in that season?
-- A wet hour is expected to have the mean departures of the dry hours of the same year, season, kind of day and hour of
-- the day. It is not compared if there is no such dry hour. Hours with snowfall count as neither wet nor dry.
CREATE VIEW answers.bike_rain_cost_by_season AS
WITH like_hours AS (
    SELECT
        system_name, YEAR(month_start) AS [year], season, is_weekend, hour_of_day, rain_level, rain,
        COUNT_BIG(*) AS hours,
        SUM(departures) AS departures
    FROM core.bike_rain_hour
    WHERE has_snow = 0
    GROUP BY system_name, YEAR(month_start), season, is_weekend, hour_of_day, rain_level, rain
),
compared AS (
    SELECT
        wet.system_name, wet.[year], wet.season, wet.rain_level, wet.rain,
        wet.hours AS wet_hours,
        CASE WHEN dry.hours IS NULL THEN 0 ELSE wet.hours END AS compared_hours,
        COALESCE(dry.hours, 0) AS dry_hours,
        CASE WHEN dry.hours IS NOT NULL THEN wet.departures END AS departures,
        -- This is a decimal because a sum of floats depends on its order.
        CAST(CAST(dry.departures AS float) * wet.hours / NULLIF(dry.hours, 0) AS decimal(18, 6))
            AS expected_departures
    FROM like_hours AS wet
    LEFT JOIN like_hours AS dry
        ON dry.system_name = wet.system_name
        AND dry.[year] = wet.[year]
        AND dry.season = wet.season
        AND dry.is_weekend = wet.is_weekend
        AND dry.hour_of_day = wet.hour_of_day
        AND dry.rain_level = 0
    WHERE wet.rain_level > 0
),
totals AS (
    SELECT
        system_name, [year], season, rain_level, rain,
        SUM(wet_hours) AS wet_hours,
        SUM(compared_hours) AS compared_hours,
        SUM(dry_hours) AS dry_hours,
        SUM(departures) AS departures,
        CAST(SUM(expected_departures) AS float) AS expected_departures
    FROM compared
    GROUP BY system_name, [year], season, rain_level, rain
)
SELECT
    system_name, [year], season, rain_level, rain, wet_hours, compared_hours, dry_hours, departures,
    expected_departures,
    expected_departures - departures AS trips_lost,
    100 * (expected_departures - departures) / NULLIF(expected_departures, 0) AS lost_pct,
    -- A comparison with fewer than ten hours on either side is too uncertain to rely on.
    CASE WHEN compared_hours < 10 OR dry_hours < 10 THEN 1 ELSE 0 END AS has_few_hours
FROM totals;
