-- A dimension has several rows for one key, which doubles every fact joined to it. Run `warehouse transform --full`.
-- Title: Repeated keys in the calendar
-- Severity: blocks
SELECT
    'core.calendar_hour' AS dimension,
    CAST(hour_start AS nvarchar(200)) AS key_value,
    COUNT_BIG(*) AS row_count
FROM core.calendar_hour
GROUP BY hour_start
HAVING COUNT_BIG(*) > 1;
