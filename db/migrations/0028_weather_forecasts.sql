-- Open-Meteo's forecast gives showers apart from the rest of the rain.
ALTER TABLE staging.weather ADD showers_mm float NULL;

-- One row an issue of the weather forecast and hour. Every issue is kept, and none of them is an observation.
CREATE TABLE core.weather_forecast (
    issued_at datetime2(0) NOT NULL, -- UTC
    hour_start datetime2(0) NOT NULL,
    temperature_c float NULL,
    apparent_temperature_c float NULL,
    precipitation_mm float NULL,
    rain_mm float NULL,
    snowfall_cm float NULL,
    humidity_pct float NULL,
    wind_kmh float NULL,
    visibility_km float NULL,
    cloud_cover_pct float NULL,
    conditions nvarchar(200) NULL,
    load_id int NOT NULL
);
CREATE CLUSTERED INDEX weather_forecast_by_time ON core.weather_forecast (hour_start);
