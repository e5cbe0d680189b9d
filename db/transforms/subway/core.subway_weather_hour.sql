-- One row per hour with both ridership and weather. The answers on weather group these rows.
CREATE VIEW core.subway_weather_hour AS
SELECT
    counted.hour_start, counted.stations, counted.stations_with_transfers, counted.ridership, counted.transfers,
    calendar.is_day_off,
    weather.temperature_c, weather.apparent_temperature_c, weather.snowfall_cm, weather.humidity_pct, weather.wind_kmh,
    COALESCE(weather.rain_mm, weather.precipitation_mm) AS rain_mm,
    band.from_c,
    band.precipitation
FROM core.subway_system_hour AS counted
JOIN core.subway_calendar AS calendar ON calendar.hour_start = counted.hour_start
JOIN core.weather_hour AS weather ON weather.hour_start = counted.hour_start
JOIN core.weather_band AS band ON band.hour_start = counted.hour_start;
