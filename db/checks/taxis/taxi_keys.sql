-- A dimension has several rows for one key, which doubles every fact joined to it. Run `warehouse transform --full`.
-- Title: Repeated keys in the taxi tables
-- Severity: blocks
SELECT
    'core.taxi_zone' AS dimension,
    CAST(zone_id AS nvarchar(200)) AS key_value,
    COUNT_BIG(*) AS row_count
FROM core.taxi_zone
GROUP BY zone_id
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.taxi_load', CAST(load_id AS nvarchar(200)), COUNT_BIG(*)
FROM core.taxi_load
GROUP BY load_id
HAVING COUNT_BIG(*) > 1;
