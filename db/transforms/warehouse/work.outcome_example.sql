-- One row per source and outcome whose facts keep the rows left out. Which row is an example, and what did it hold?
CREATE VIEW work.outcome_example AS
WITH events AS (
    SELECT
        exclusion, load_id, line_number, event_on,
        ROW_NUMBER() OVER (PARTITION BY exclusion ORDER BY load_id DESC, line_number) AS place
    FROM core.city_event
    WHERE exclusion IS NOT NULL
)
SELECT
    'taxi_trips' AS source, -- The source of the row.
    outcome,
    load_id,
    line_number,
    finding
FROM work.taxi_example
UNION ALL
SELECT 'for_hire_trips', outcome, load_id, line_number, finding FROM work.for_hire_example
UNION ALL
SELECT 'bike_trips', outcome, load_id, line_number, finding FROM work.bike_example
UNION ALL
SELECT 'trip_durations', outcome, load_id, line_number, finding FROM work.timed_example
UNION ALL
SELECT 'city_events', exclusion, load_id, line_number, CONCAT('dated ', CONVERT(varchar(10), event_on, 120))
FROM events
WHERE place = 1;
