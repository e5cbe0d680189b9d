-- One row per 5 °C band and kind of day, over hours with a temperature.
-- Do cold and heat change ridership and transfers?
CREATE VIEW answers.subway_by_temperature AS
SELECT
    from_c,
    from_c + 5 AS below_c,
    is_day_off,
    COUNT_BIG(*) AS hours,
    SUM(ridership) AS ridership,
    SUM(transfers) AS transfers,
    CAST(SUM(ridership) AS float) / NULLIF(SUM(stations), 0) AS ridership_per_station_hour,
    CAST(SUM(transfers) AS float) / NULLIF(SUM(stations_with_transfers), 0) AS transfers_per_station_hour
FROM core.subway_weather_hour
WHERE from_c IS NOT NULL
GROUP BY from_c, is_day_off;
