-- The newest snapshot's counts differ from its rows in core.dock_status, or from the outages that still go on.
-- Run `warehouse transform --full`. Older snapshots are not read, so that the check can follow every snapshot.
-- Title: A newest dock snapshot that does not add up
-- Severity: blocks
WITH newest AS (
    SELECT snapshot_utc, stations, empty_readings, full_readings
    FROM core.dock_snapshot
    WHERE next_utc IS NULL
),
counts AS (
    SELECT 'stations' AS measure, stations AS said, 0 AS rows_found FROM newest
    UNION ALL
    SELECT 'empty', empty_readings, 0 FROM newest
    UNION ALL
    SELECT 'full', full_readings, 0 FROM newest
    UNION ALL
    SELECT 'stations', 0, COUNT(*)
    FROM newest
    JOIN core.dock_status AS fact ON fact.snapshot_utc = newest.snapshot_utc
    WHERE fact.feed_station_key IN (SELECT feed_station_key FROM core.dock_station)
    UNION ALL
    SELECT outage.kind, 0, COUNT(*)
    FROM newest
    JOIN core.dock_outage AS outage ON outage.until_utc = newest.snapshot_utc
    WHERE outage.ended_by = 'newest'
    GROUP BY outage.kind
)
SELECT measure, SUM(said) AS said, SUM(rows_found) AS rows_found
FROM counts
GROUP BY measure
HAVING SUM(said) <> SUM(rows_found);
