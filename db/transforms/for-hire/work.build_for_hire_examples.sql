-- Fills work.for_hire_example: one row an outcome other than kept, with the first trip that had it in the
-- last load that has any. The totals name those loads, so the trips of the others are not searched.
CREATE PROCEDURE work.build_for_hire_examples AS
BEGIN
    DELETE FROM work.for_hire_example;

    WITH chosen AS (
        SELECT outcome, MAX(load_id) AS load_id FROM core.for_hire_day_total WHERE outcome <> 'kept' GROUP BY outcome
    ),
    first_line AS (
        SELECT chosen.outcome, chosen.load_id, MIN(trip.line_number) AS line_number
        FROM core.for_hire_trip AS trip
        JOIN chosen ON chosen.load_id = trip.load_id AND chosen.outcome = trip.exclusion
        GROUP BY chosen.outcome, chosen.load_id
    )
    INSERT INTO work.for_hire_example (outcome, load_id, line_number, finding)
    SELECT
        first_line.outcome,
        trip.load_id,
        trip.line_number,
        CASE
            WHEN trip.exclusion = 'negative_duration'
                THEN CONCAT(
                    'picked up at ', CONVERT(varchar(19), trip.pickup_at, 120),
                    ' and dropped off at ', CONVERT(varchar(19), trip.dropoff_at, 120))
            WHEN trip.exclusion = 'duration'
                THEN CONCAT(CAST(trip.duration_seconds / 60.0 AS decimal(18, 2)), ' minutes')
            WHEN trip.exclusion IN ('distance', 'negative_distance')
                THEN CONCAT(trip.distance_miles, ' miles')
            WHEN trip.exclusion = 'speed'
                THEN CONCAT(
                    CAST(3600 * trip.distance_miles / NULLIF(trip.duration_seconds, 0) AS decimal(18, 2)), ' mph')
            WHEN trip.exclusion = 'fare' THEN CONCAT('a fare of ', trip.fare_amount, ' dollars')
            ELSE CONCAT('picked up at ', CONVERT(varchar(19), trip.pickup_at, 120))
        END
    FROM core.for_hire_trip AS trip
    JOIN first_line ON first_line.load_id = trip.load_id AND first_line.line_number = trip.line_number;
END;
