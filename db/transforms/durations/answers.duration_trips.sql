-- One row per trip that has a duration and is no outlier. When did it begin, how long did it take, and how fast was it?
-- Distance and speed are as the crow flies.
CREATE VIEW answers.duration_trips AS
SELECT
    calendar_on,
    is_weekend,
    hour_of_day,
    from_minutes,
    1 AS trips, -- The trips that the row stands for, which is 1.
    duration_min,
    speed_kmh
FROM core.timed_kept_trip;
