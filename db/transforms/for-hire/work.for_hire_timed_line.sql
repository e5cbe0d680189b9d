-- One row per staged line. How long did the wait and the trip really take, if the clocks changed meanwhile? It has rows
-- only while a transform runs.
CREATE VIEW work.for_hire_timed_line AS
-- First the clock times are subtracted, less any change in the offset from UTC.
WITH first_reading AS (
    SELECT
        line.*,
        DATEDIFF_BIG(second, line.requested_at, line.pickup_at)
            - 60 * COALESCE(pickup_hour.utc_offset_minutes - request_hour.utc_offset_minutes, 0) AS seconds_waiting,
        DATEDIFF_BIG(second, line.pickup_at, line.dropoff_at)
            - 60 * COALESCE(dropoff_hour.utc_offset_minutes - pickup_hour.utc_offset_minutes, 0) AS seconds_riding,
        request_hour.is_repeated AS is_request_repeated,
        pickup_hour.is_repeated AS is_pickup_repeated,
        dropoff_hour.is_repeated AS is_dropoff_repeated
    FROM work.for_hire_line AS line
    LEFT JOIN core.calendar_hour AS request_hour ON request_hour.hour_start = DATETRUNC(hour, line.requested_at)
    LEFT JOIN core.calendar_hour AS pickup_hour ON pickup_hour.hour_start = DATETRUNC(hour, line.pickup_at)
    LEFT JOIN core.calendar_hour AS dropoff_hour ON dropoff_hour.hour_start = DATETRUNC(hour, line.dropoff_at)
)
-- A time in the hour that repeats in autumn has two meanings, and work.repeated_hour_rule chooses between them.
SELECT
    first_reading.*,
    seconds_waiting + COALESCE(waiting.added_seconds, 0) AS waited_seconds,
    seconds_riding + COALESCE(riding.added_seconds, 0) AS elapsed_seconds
FROM first_reading
LEFT JOIN work.repeated_hour_rule AS waiting
    ON waiting.is_start_repeated = first_reading.is_request_repeated
    AND waiting.is_end_repeated = first_reading.is_pickup_repeated
    AND first_reading.seconds_waiting BETWEEN waiting.least_seconds AND waiting.most_seconds
LEFT JOIN work.repeated_hour_rule AS riding
    ON riding.is_start_repeated = first_reading.is_pickup_repeated
    AND riding.is_end_repeated = first_reading.is_dropoff_repeated
    AND first_reading.seconds_riding BETWEEN riding.least_seconds AND riding.most_seconds;
