-- One row per hour of the calendar, whatever is loaded. What weather should a model expect, and who says so?
-- weather_source is observed, forecast or normal. Where it is normal, only the normals and the daylight have values.
CREATE VIEW features.weather_expected AS
SELECT
    normals.hour_start,
    CAST(COALESCE(outlook.weather_source, 'normal') AS varchar(8)) AS weather_source,
    normals.normal_temperature_c,
    normals.normal_day_temperature_c,
    normals.daylight_hours,
    outlook.temperature_c,
    outlook.precipitation_mm,
    outlook.wind_kmh,
    outlook.precipitation_around_mm,
    outlook.precipitation_that_day_mm,
    outlook.warmer_than_lately_c
FROM core.weather_normal AS normals
LEFT JOIN features.weather_outlook AS outlook
    ON outlook.hour_start = normals.hour_start AND outlook.weather_source IS NOT NULL;
