-- One row per band of distance as the crow flies, without outliers. Are long trips faster?
-- Stored: whole
CREATE VIEW answers.duration_by_distance AS
WITH banded AS (
    SELECT
        duration_min,
        distance_km,
        speed_kmh,
        CASE
            WHEN distance_km < 1 THEN 0
            WHEN distance_km < 2 THEN 1
            WHEN distance_km < 5 THEN 2
            WHEN distance_km < 10 THEN 5
            WHEN distance_km < 20 THEN 10
            ELSE 20
        END AS from_km
    FROM core.timed_kept_trip
)
SELECT
    from_km,
    COUNT_BIG(*) AS trips,
    AVG(duration_min) AS avg_duration_min,
    AVG(distance_km) AS avg_distance_km,
    AVG(speed_kmh) AS avg_speed_kmh
FROM banded
GROUP BY from_km;
