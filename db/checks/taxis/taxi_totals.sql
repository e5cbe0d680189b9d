-- A summary behind the taxi answers disagrees with the kept trips of a load. Run `warehouse transform --full`.
-- Title: Taxi summaries that do not add up
-- Severity: blocks
WITH counts AS (
    SELECT 'core.taxi_trip' AS summary, load_id, COUNT_BIG(*) AS trips
    FROM core.taxi_kept_trip
    GROUP BY load_id
    UNION ALL
    SELECT 'core.taxi_hour_total', load_id, SUM(trips) FROM core.taxi_hour_total GROUP BY load_id
    UNION ALL
    SELECT 'core.taxi_route_total', load_id, SUM(trips) FROM core.taxi_route_total GROUP BY load_id
    UNION ALL
    SELECT 'core.taxi_measure_step', load_id, SUM(trips)
    FROM core.taxi_measure_step
    WHERE measure = 'distance_km'
    GROUP BY load_id
    UNION ALL
    SELECT 'core.taxi_outcome_total', load_id, SUM(trips)
    FROM core.taxi_outcome_total
    WHERE outcome = 'kept'
    GROUP BY load_id
    UNION ALL
    SELECT 'meta.load_outcome', load_id, row_count
    FROM meta.load_outcome
    WHERE outcome = 'kept' AND load_id IN (SELECT load_id FROM core.taxi_load)
)
SELECT load_id, MIN(trips) AS fewest_trips, MAX(trips) AS most_trips, COUNT(*) AS summaries_of_six
FROM counts
GROUP BY load_id
-- All six counts above must have the load, with the same number of trips.
HAVING MIN(trips) <> MAX(trips) OR COUNT(*) <> 6;
