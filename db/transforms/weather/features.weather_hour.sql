-- One row per hour that has weather, observed or forecast. What should a model be told of it?
-- Each measure is the observed one if there is one, and otherwise that of the newest forecast.
CREATE VIEW features.weather_hour AS
WITH candidates AS (
    SELECT
        1 AS is_observed,
        hour_start, temperature_c, apparent_temperature_c, precipitation_mm, rain_mm, snowfall_cm,
        humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions
    FROM core.weather_hour
    UNION ALL
    SELECT
        0 AS is_observed,
        hour_start, temperature_c, apparent_temperature_c, precipitation_mm, rain_mm, snowfall_cm,
        humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions
    FROM core.weather_forecast_hour
)
SELECT
    hour_start,
    -- The source is that of the temperature, if the hour has one.
    CASE COALESCE(MAX(CASE WHEN temperature_c IS NOT NULL THEN is_observed END), MAX(is_observed))
        WHEN 1 THEN 'observed'
        ELSE 'forecast'
    END AS weather_source,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN temperature_c END), MAX(temperature_c)) AS temperature_c,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN apparent_temperature_c END), MAX(apparent_temperature_c))
        AS apparent_temperature_c,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN precipitation_mm END), MAX(precipitation_mm)) AS precipitation_mm,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN rain_mm END), MAX(rain_mm)) AS rain_mm,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN snowfall_cm END), MAX(snowfall_cm)) AS snowfall_cm,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN humidity_pct END), MAX(humidity_pct)) AS humidity_pct,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN wind_kmh END), MAX(wind_kmh)) AS wind_kmh,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN visibility_km END), MAX(visibility_km)) AS visibility_km,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN cloud_cover_pct END), MAX(cloud_cover_pct)) AS cloud_cover_pct,
    COALESCE(MAX(CASE WHEN is_observed = 1 THEN conditions END), MAX(conditions)) AS conditions
FROM candidates
GROUP BY hour_start;
