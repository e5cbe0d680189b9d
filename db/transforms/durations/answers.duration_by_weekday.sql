-- One row per weekday, without outliers. On which days do trips take longest?
-- Stored: whole
CREATE VIEW answers.duration_by_weekday AS
SELECT
    day_of_week,
    weekday_name,
    COUNT_BIG(*) AS trips,
    AVG(duration_min) AS avg_duration_min,
    AVG(distance_km) AS avg_distance_km,
    AVG(speed_kmh) AS avg_speed_kmh
FROM core.timed_kept_trip
GROUP BY day_of_week, weekday_name;
