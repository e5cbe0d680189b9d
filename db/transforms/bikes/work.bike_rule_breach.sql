-- One row per trip of core.bike_trip that breaks a rule of core.bike_rule. Which rule does it break first, and with
-- what value? The transform moves such trips out, so this has rows only while it runs.
CREATE VIEW work.bike_rule_breach AS
WITH trips AS (
    SELECT
        load_id, line_number, started_at,
        CASE WHEN start_dock_key = end_dock_key THEN 1 ELSE 0 END AS is_round_trip,
        -- A trip that ends before it starts has no duration. Its clock times put it below any lowest limit.
        COALESCE(duration_seconds, DATEDIFF_BIG(second, started_at, ended_at)) AS seconds,
        CAST(end_latitude - start_latitude AS float) AS degrees_north,
        CAST(end_longitude - start_longitude AS float) * COS(RADIANS(CAST(start_latitude AS float))) AS degrees_east
    FROM core.bike_trip
),
-- The distance is the straight line from start to end. A degree of latitude is 111.195 km.
distances AS (
    SELECT
        load_id, line_number, started_at, is_round_trip, seconds,
        111.195e0 * SQRT(degrees_north * degrees_north + degrees_east * degrees_east) AS km
    FROM trips
),
speeds AS (
    SELECT
        load_id, line_number, started_at, is_round_trip, seconds, km,
        CASE WHEN seconds > 0 THEN 3600 * km / NULLIF(seconds, 0) END AS kmh
    FROM distances
),
judged AS (
    SELECT
        load_id, line_number, started_at, seconds, km, kmh,
        CASE
            WHEN seconds < least_seconds OR seconds > most_seconds THEN 'duration'
            WHEN is_round_trip = 1 AND (seconds < least_round_trip_seconds OR seconds > most_round_trip_seconds)
                THEN 'round_trip'
            WHEN km < least_km OR km > most_km THEN 'distance'
            WHEN kmh < least_kmh OR kmh > most_kmh THEN 'speed'
        END AS exclusion
    FROM speeds
    CROSS JOIN core.bike_limit
)
SELECT
    load_id,
    line_number,
    started_at,
    exclusion,
    CASE exclusion WHEN 'distance' THEN km WHEN 'speed' THEN kmh ELSE CAST(seconds AS float) / 60 END AS measured
FROM judged
WHERE exclusion IS NOT NULL;
