-- One row per staged weather line, of any edition. What does it say in metric units, and is it a reading at all?
CREATE VIEW work.weather_line AS
-- NOAA writes s after a suspect value, V after a variable one, T for a trace, and * or M where there is no value.
WITH reported AS (
    SELECT
        line.*,
        TRY_CAST(NULLIF(REPLACE(reported_temperature, 's', ''), '') AS float) AS noaa_temperature,
        TRY_CAST(NULLIF(REPLACE(REPLACE(reported_precipitation, 's', ''), 'T', '0'), '') AS float) AS noaa_amount,
        TRY_CAST(NULLIF(REPLACE(reported_humidity, 's', ''), '') AS float) AS noaa_humidity,
        TRY_CAST(NULLIF(REPLACE(reported_wind, 's', ''), '') AS float) AS noaa_wind,
        TRY_CAST(NULLIF(REPLACE(REPLACE(reported_visibility, 's', ''), 'V', ''), '') AS float) AS noaa_visibility
    FROM staging.weather AS line
),
-- NOAA's files do not state their units. Those in US units have whole degrees, and the metric ones have tenths.
systems AS (
    SELECT load_id, IIF(AVG(IIF(noaa_temperature = FLOOR(noaa_temperature), 0e0, 1e0)) > 0.5e0, 1, 0) AS is_metric
    FROM reported
    WHERE noaa_temperature IS NOT NULL
    GROUP BY load_id
)
SELECT
    line.load_id,
    line.line_number,
    line.observed_at,
    weather_file.edition,
    weather_file.precedence,
    weather_file.is_forecast,
    CASE
        WHEN weather_file.edition <> 'noaa' THEN 0
        WHEN line.report_type IN ('SOD', 'SOM') THEN 1
        WHEN line.report_type IS NULL AND DATEPART(minute, line.observed_at) = 59 THEN 1
        ELSE 0
    END AS is_summary,
    COALESCE(
        line.temperature_c,
        IIF(systems.is_metric = 1, noaa_temperature, ROUND((noaa_temperature - 32) / 1.8e0, 9))) AS temperature_c,
    line.apparent_temperature_c,
    CASE
        WHEN weather_file.edition <> 'noaa' THEN line.precipitation_mm
        -- The routine report, made in an hour's last ten minutes, includes what any other report since the last gave.
        WHEN line.report_type IN ('FM-12', 'FM-16', 'SAOSP') THEN NULL
        WHEN line.report_type IS NULL AND DATEPART(minute, line.observed_at) < 50 THEN NULL
        WHEN systems.is_metric = 1 THEN noaa_amount
        ELSE ROUND(noaa_amount * 25.4e0, 9)
    END AS precipitation_mm,
    -- Open-Meteo's forecast leaves showers out of its rain, and its archive counts them in.
    IIF(line.showers_mm > 0, ROUND(line.rain_mm + line.showers_mm, 9), line.rain_mm) AS rain_mm,
    CASE WHEN weather_file.is_snow_a_depth = 0 THEN line.snowfall_cm END AS snowfall_cm,
    COALESCE(line.humidity_pct, noaa_humidity) AS humidity_pct,
    -- Wind is in metres a second or miles an hour, and visibility in kilometres or miles.
    COALESCE(line.wind_kmh, ROUND(noaa_wind * IIF(systems.is_metric = 1, 3.6e0, 1.609344e0), 9)) AS wind_kmh,
    COALESCE(
        line.visibility_km,
        ROUND(noaa_visibility * IIF(systems.is_metric = 1, 1e0, 1.609344e0), 9)) AS visibility_km,
    line.cloud_cover_pct,
    COALESCE(line.conditions, code.conditions) AS conditions
FROM reported AS line
JOIN work.weather_file AS weather_file ON weather_file.load_id = line.load_id
LEFT JOIN systems ON systems.load_id = line.load_id
LEFT JOIN core.weather_code AS code ON code.weather_code = line.weather_code;
