-- One row per kind of precipitation and kind of day, over the hours whose precipitation is known.
-- Do rain and snow change ridership and transfers?
CREATE VIEW answers.subway_by_precipitation AS
SELECT
    precipitation,
    is_day_off,
    COUNT_BIG(*) AS hours,
    SUM(ridership) AS ridership,
    SUM(transfers) AS transfers,
    CAST(SUM(ridership) AS float) / NULLIF(SUM(stations), 0) AS ridership_per_station_hour,
    CAST(SUM(transfers) AS float) / NULLIF(SUM(stations_with_transfers), 0) AS transfers_per_station_hour
FROM core.subway_weather_hour
WHERE precipitation IS NOT NULL
GROUP BY precipitation, is_day_off;
