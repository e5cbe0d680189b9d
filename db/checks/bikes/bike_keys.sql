-- A dimension has several rows for one key, which doubles every fact joined to it. Run `warehouse transform --full`.
-- Title: Repeated keys in the bike tables
-- Severity: blocks
SELECT
    'core.bike_dock' AS dimension,
    CAST(dock_key AS nvarchar(200)) AS key_value,
    COUNT_BIG(*) AS row_count
FROM core.bike_dock
GROUP BY dock_key
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.bike_dock', CAST(station_id AS nvarchar(200)), COUNT_BIG(*)
FROM core.bike_dock
GROUP BY station_id, dock_name
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.bike_station_dock', CAST(dock_key AS nvarchar(200)), COUNT_BIG(*)
FROM core.bike_station_dock
GROUP BY dock_key
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.bike_station', CAST(station_key AS nvarchar(200)), COUNT_BIG(*)
FROM core.bike_station
GROUP BY station_key
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.bike_covered_day', CONCAT(system_name, ' ', calendar_on), COUNT_BIG(*)
FROM core.bike_covered_day
GROUP BY system_name, calendar_on
HAVING COUNT_BIG(*) > 1;
