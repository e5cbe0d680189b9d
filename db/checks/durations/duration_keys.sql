-- A dimension has several rows for one key, which doubles every fact joined to it. Run `warehouse transform --full`.
-- Title: Repeated keys in the trip durations
-- Severity: blocks
SELECT
    'core.timed_trip_limit' AS dimension,
    CAST(measure AS nvarchar(200)) AS key_value,
    COUNT_BIG(*) AS row_count
FROM core.timed_trip_limit
GROUP BY measure
HAVING COUNT_BIG(*) > 1;
