-- One row per trip that has a duration and is no outlier, with its place in the week. What do the duration answers
-- count?
CREATE VIEW core.timed_kept_trip AS
SELECT
    calendar.hour_of_day, calendar.day_of_week, calendar.weekday_name, trip.distance_km, trip.speed_kmh,
    CAST(trip.duration_seconds AS float) / 60 AS duration_min,
    calendar.calendar_on,
    calendar.is_weekend,
    CASE
        WHEN trip.duration_seconds < 3600 THEN CAST(trip.duration_seconds / 60 AS int)
        ELSE 60
    END AS from_minutes -- The duration in whole minutes. 60 stands for an hour or more.
FROM core.timed_trip AS trip
JOIN core.calendar_hour AS calendar ON calendar.hour_start = DATETRUNC(hour, trip.pickup_at)
WHERE trip.exclusion IS NULL AND trip.duration_seconds IS NOT NULL;
