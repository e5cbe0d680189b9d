-- Fills work.timed_example: one row an exclusion, with the first trip that had it in the last load that has any.
-- These facts keep no line number, so the trip's id stands for it.
CREATE PROCEDURE work.build_timed_examples AS
BEGIN
    DELETE FROM work.timed_example;

    WITH ranked AS (
        SELECT
            exclusion, load_id, trip_id, duration_seconds, speed_kmh,
            pickup_latitude, pickup_longitude, dropoff_latitude, dropoff_longitude,
            ROW_NUMBER() OVER (PARTITION BY exclusion ORDER BY load_id DESC, trip_id, pickup_at) AS place
        FROM core.timed_trip
        WHERE exclusion IS NOT NULL
    )
    INSERT INTO work.timed_example (outcome, load_id, finding)
    SELECT
        exclusion,
        load_id,
        CONCAT(
            'trip ', trip_id, ', ',
            CASE exclusion
                WHEN 'duration_outlier' THEN CONCAT(duration_seconds, ' seconds')
                WHEN 'speed_outlier' THEN CONCAT(TRY_CAST(speed_kmh AS decimal(18, 2)), ' km/h')
                ELSE CONCAT(
                    'from ', TRY_CAST(pickup_latitude AS decimal(18, 3)),
                    ', ', TRY_CAST(pickup_longitude AS decimal(18, 3)),
                    ' to ', TRY_CAST(dropoff_latitude AS decimal(18, 3)),
                    ', ', TRY_CAST(dropoff_longitude AS decimal(18, 3)))
            END)
    FROM ranked
    WHERE place = 1;
END;
