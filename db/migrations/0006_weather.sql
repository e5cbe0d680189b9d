-- One row a line of an hourly weather file, in New York time and metric units.
CREATE TABLE staging.weather (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    observed_at datetime2(0) NOT NULL,
    temperature_c float NULL,
    apparent_temperature_c float NULL,
    precipitation_mm float NULL,
    rain_mm float NULL,
    snowfall_cm float NULL,
    humidity_pct float NULL,
    wind_kmh float NULL,
    visibility_km float NULL,
    cloud_cover_pct float NULL,
    weather_code smallint NULL, -- WMO, from Open-Meteo
    conditions nvarchar(200) NULL -- words, from Visual Crossing
);

-- One row an hour of a load: what that file alone says.
CREATE TABLE core.weather_reading (
    load_id int NOT NULL,
    precedence int NOT NULL, -- the higher wins: newer loads over older, and any observation over a forecast
    hour_start datetime2(0) NOT NULL,
    line_count bigint NOT NULL,
    temperature_c float NULL,
    apparent_temperature_c float NULL,
    precipitation_mm float NULL,
    rain_mm float NULL,
    snowfall_cm float NULL,
    humidity_pct float NULL,
    wind_kmh float NULL,
    visibility_km float NULL,
    cloud_cover_pct float NULL,
    conditions nvarchar(200) NULL
);

-- One row an hour that any file has weather for.
CREATE TABLE core.weather_hour (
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
    load_id int NOT NULL -- the load that takes precedence for the hour
);
CREATE CLUSTERED INDEX weather_hour_by_time ON core.weather_hour (hour_start);
