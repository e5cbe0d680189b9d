-- Fills work.bike_example: one row an outcome other than kept, with the first trip that had it in the
-- last load that has any. The totals name those loads, so the trips of the others are not searched.
CREATE PROCEDURE work.build_bike_examples AS
BEGIN
    DELETE FROM work.bike_example;

    WITH chosen AS (
        SELECT outcome, MAX(load_id) AS load_id FROM work.bike_load_day WHERE outcome <> 'kept' GROUP BY outcome
    ),
    first_line AS (
        SELECT chosen.outcome, chosen.load_id, MIN(trip.line_number) AS line_number
        FROM core.bike_line_left_out AS trip
        JOIN chosen ON chosen.load_id = trip.load_id AND chosen.outcome = trip.outcome
        GROUP BY chosen.outcome, chosen.load_id
    )
    INSERT INTO work.bike_example (outcome, load_id, line_number, finding)
    SELECT
        first_line.outcome,
        trip.load_id,
        trip.line_number,
        CASE
            WHEN trip.measured IS NULL THEN CONCAT('started on ', CONVERT(varchar(10), trip.started_on, 120))
            WHEN trip.outcome = 'distance' THEN CONCAT(CAST(trip.measured AS decimal(18, 2)), ' km')
            WHEN trip.outcome = 'speed' THEN CONCAT(CAST(trip.measured AS decimal(18, 2)), ' km/h')
            ELSE CONCAT(CAST(trip.measured AS decimal(18, 2)), ' minutes')
        END
    FROM core.bike_line_left_out AS trip
    JOIN first_line ON first_line.load_id = trip.load_id AND first_line.line_number = trip.line_number;
END;
