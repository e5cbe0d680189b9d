-- One row per hour with weather. In which bands of temperature and rain does it lie?
CREATE VIEW core.weather_band AS
WITH measured AS (
    SELECT hour_start, temperature_c, snowfall_cm, COALESCE(rain_mm, precipitation_mm) AS rain_mm
    FROM core.weather_hour
),
levelled AS (
    SELECT
        hour_start, temperature_c, snowfall_cm,
        -- Rain is light below 2.5 mm an hour, moderate below 7.6 mm, and heavy from there.
        CASE
            WHEN rain_mm <= 0 THEN 0
            WHEN rain_mm < 2.5e0 THEN 1
            WHEN rain_mm < 7.6e0 THEN 2
            WHEN rain_mm >= 7.6e0 THEN 3
        END AS rain_level
    FROM measured
)
SELECT
    hour_start,
    CAST(FLOOR(temperature_c / 5) AS int) * 5 AS from_c, -- The start of the temperature's band of 5 °C.
    rain_level, -- The strength of the hour's rain: 0 is dry, 1 light, 2 moderate and 3 heavy.
    CASE rain_level
        WHEN 0 THEN 'dry'
        WHEN 1 THEN 'light'
        WHEN 2 THEN 'moderate'
        WHEN 3 THEN 'heavy'
    END AS rain, -- The hour's rain: dry, light (under 2.5 mm), moderate (under 7.6 mm) or heavy.
    CASE
        WHEN snowfall_cm > 0 THEN 'snow'
        WHEN rain_level = 0 THEN 'dry'
        WHEN rain_level = 1 THEN 'light rain'
        WHEN rain_level = 2 THEN 'moderate rain'
        WHEN rain_level = 3 THEN 'heavy rain'
    END AS precipitation -- The hour's weather: snow, dry, light rain, moderate rain or heavy rain.
FROM levelled;
