-- A dimension has several rows for one key, which doubles every fact joined to it. Run `warehouse transform --full`.
-- Title: Repeated keys in the subway tables
-- Severity: blocks
SELECT
    'core.subway_station' AS dimension,
    CAST(station_key AS nvarchar(200)) AS key_value,
    COUNT_BIG(*) AS row_count
FROM core.subway_station
GROUP BY station_key
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.subway_station', CAST(station_id AS nvarchar(200)), COUNT_BIG(*)
FROM core.subway_station
GROUP BY station_id
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.subway_band_median', CONCAT(station_key, ' ', band_number), COUNT_BIG(*)
FROM core.subway_band_median
GROUP BY station_key, band_number
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.subway_spell', CONCAT(station_key, ' ', first_on), COUNT_BIG(*)
FROM core.subway_spell
GROUP BY station_key, first_on
HAVING COUNT_BIG(*) > 1;
