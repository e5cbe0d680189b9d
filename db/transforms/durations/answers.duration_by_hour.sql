-- One row per hour of the day, without outliers. When is traffic slowest? Distance and speed are as the crow flies.
-- Stored: whole
CREATE VIEW answers.duration_by_hour AS
SELECT
    hour_of_day,
    COUNT_BIG(*) AS trips,
    AVG(duration_min) AS avg_duration_min,
    AVG(distance_km) AS avg_distance_km,
    AVG(speed_kmh) AS avg_speed_kmh
FROM core.timed_kept_trip
GROUP BY hour_of_day;
