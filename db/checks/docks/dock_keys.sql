-- A station, a snapshot or a station's status is there twice. Run `warehouse transform --full`.
-- Status is examined in the newest snapshot only, so that the check costs the same however long the recording is.
-- Title: Repeated keys in the dock tables
-- Severity: blocks
SELECT 'core.dock_station' AS table_name, CAST(feed_station_key AS nvarchar(100)) AS repeated_key
FROM core.dock_station
GROUP BY feed_station_key
HAVING COUNT(*) > 1
UNION ALL
SELECT 'core.dock_station', CAST(MIN(feed_station_key) AS nvarchar(100))
FROM core.dock_station
GROUP BY feed_station_id COLLATE Latin1_General_BIN2
HAVING COUNT(*) > 1
UNION ALL
SELECT 'core.dock_snapshot', CONVERT(nvarchar(100), snapshot_utc, 120)
FROM core.dock_snapshot
GROUP BY snapshot_utc
HAVING COUNT(*) > 1
UNION ALL
SELECT 'core.dock_status', CAST(fact.feed_station_key AS nvarchar(100))
FROM core.dock_snapshot AS newest
JOIN core.dock_status AS fact ON fact.snapshot_utc = newest.snapshot_utc
WHERE newest.next_utc IS NULL
GROUP BY fact.feed_station_key
HAVING COUNT(*) > 1;
