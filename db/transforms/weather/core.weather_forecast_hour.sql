-- One row per hour that any issue of the forecast has. What does the newest of those issues say?
CREATE VIEW core.weather_forecast_hour AS
WITH ranked AS (
    SELECT
        forecast.*,
        ROW_NUMBER() OVER (PARTITION BY hour_start ORDER BY issued_at DESC, load_id DESC) AS newness
    FROM core.weather_forecast AS forecast
)
SELECT
    hour_start, issued_at, temperature_c, apparent_temperature_c, precipitation_mm, rain_mm, snowfall_cm,
    humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions, load_id
FROM ranked
WHERE newness = 1;
