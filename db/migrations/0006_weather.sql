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
