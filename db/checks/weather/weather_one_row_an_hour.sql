-- An hour has several rows in core.weather_hour, which doubles every fact joined to it.
-- Run `warehouse transform --full`.
-- Title: Repeated hours of weather
-- Severity: blocks
SELECT hour_start, COUNT_BIG(*) AS row_count
FROM core.weather_hour
GROUP BY hour_start
HAVING COUNT_BIG(*) > 1;
