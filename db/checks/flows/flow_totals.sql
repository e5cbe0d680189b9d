-- A summary behind the flows does not add up to the kept trips of its source. Run `warehouse transform --full`.
-- Title: Flows that do not add up
-- Severity: blocks
WITH summed AS (
    SELECT 'taxi_trips' AS source, 'core.taxi_zone_flow' AS summary, SUM(trips) AS trips FROM core.taxi_zone_flow
    UNION ALL
    SELECT 'taxi_trips', 'core.taxi_zone_hour', SUM(trips) FROM core.taxi_zone_hour
    UNION ALL
    SELECT 'for_hire_trips', 'core.for_hire_zone_flow', SUM(trips) FROM core.for_hire_zone_flow
    UNION ALL
    SELECT 'for_hire_trips', 'core.for_hire_zone_hour', SUM(trips) FROM core.for_hire_zone_hour
    UNION ALL
    SELECT 'bike_trips', 'core.bike_dock_flow', SUM(trips) FROM core.bike_dock_flow
    UNION ALL
    SELECT 'bike_trips', 'core.bike_zone_flow', SUM(trips) FROM core.bike_zone_flow
),
kept AS (
    SELECT 'taxi_trips' AS source, COUNT_BIG(*) AS trips FROM core.taxi_kept_trip
    UNION ALL
    SELECT 'for_hire_trips', COUNT_BIG(*) FROM core.for_hire_kept_trip
    UNION ALL
    SELECT 'bike_trips', COUNT_BIG(*) FROM core.bike_trip
)
SELECT summed.summary, COALESCE(summed.trips, 0) AS summed_trips, kept.trips AS kept_trips
FROM summed
JOIN kept ON kept.source = summed.source
WHERE COALESCE(summed.trips, 0) <> kept.trips;
