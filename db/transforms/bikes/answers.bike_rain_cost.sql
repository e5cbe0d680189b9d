-- One row per system and strength of rain. How many trips does rain cost, against dry hours of the same year, season,
-- kind of day and hour of the day? It sums answers.bike_rain_cost_by_season.
CREATE VIEW answers.bike_rain_cost AS
WITH totals AS (
    SELECT
        system_name, rain_level, rain,
        SUM(wet_hours) AS wet_hours,
        SUM(compared_hours) AS compared_hours,
        SUM(dry_hours) AS dry_hours,
        SUM(departures) AS departures,
        -- The sum is of decimals because a sum of floats depends on its order.
        CAST(SUM(CAST(expected_departures AS decimal(18, 6))) AS float) AS expected_departures
    FROM answers.bike_rain_cost_by_season
    GROUP BY system_name, rain_level, rain
)
SELECT
    system_name, rain_level, rain, wet_hours, compared_hours, dry_hours, departures, expected_departures,
    expected_departures - departures AS trips_lost,
    100 * (expected_departures - departures) / NULLIF(expected_departures, 0) AS lost_pct,
    -- A comparison with fewer than ten hours on either side is too uncertain to rely on.
    CASE WHEN compared_hours < 10 OR dry_hours < 10 THEN 1 ELSE 0 END AS has_few_hours
FROM totals;
