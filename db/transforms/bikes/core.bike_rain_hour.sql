-- One row per system and covered hour whose rain is known. How hard did it rain?
CREATE VIEW core.bike_rain_hour AS
WITH banded AS (
    SELECT
        system_name, hour_start, month_start, season, is_weekend, hour_of_day, departures, rain_mm,
        CASE WHEN snowfall_cm > 0 THEN 1 ELSE 0 END AS has_snow,
        -- Rain is light below 2.5 mm an hour, moderate below 7.6 mm, and heavy from there.
        CASE
            WHEN rain_mm <= 0 THEN 0
            WHEN rain_mm < 2.5e0 THEN 1
            WHEN rain_mm < 7.6e0 THEN 2
            ELSE 3
        END AS rain_level
    FROM core.bike_demand_hour
    WHERE rain_mm IS NOT NULL
)
SELECT
    system_name, hour_start, month_start, season, is_weekend, hour_of_day, departures, rain_mm, has_snow, rain_level,
    CASE rain_level
        WHEN 0 THEN 'dry'
        WHEN 1 THEN 'light'
        WHEN 2 THEN 'moderate'
        ELSE 'heavy'
    END AS rain
FROM banded;
