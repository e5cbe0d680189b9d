-- One row per hour of the calendar. How warm is New York at that time of year and of day, and how long is the day?
-- The temperatures are waves fitted to NOAA's 1991-2020 monthly normals for Central Park (station USW00094728).
CREATE VIEW core.weather_normal AS
WITH angles AS (
    SELECT
        hour_start,
        CAST(day_of_year AS float) * 2 * PI() / 365.25e0 AS year_angle,
        -- The warmest hour starts at 15:00.
        CAST(hour_of_day - 15 AS float) * 2 * PI() / 24 AS day_angle
    FROM core.calendar_hour
),
waves AS (
    SELECT
        hour_start,
        day_angle,
        13.2e0 - 11.16e0 * COS(year_angle) - 4.67e0 * SIN(year_angle) AS mean_c,
        -- This is how far the day's normal high lies above its mean.
        3.82e0 - 0.61e0 * COS(year_angle) + 0.25e0 * SIN(year_angle) AS swing_c,
        -- The sun is furthest south, by 0.4091 radians, ten days (0.172 radians) before the year begins.
        -0.4091e0 * COS(year_angle + 0.172e0) AS declination,
        RADIANS(CAST(40.71 AS float)) AS latitude,
        -- At sunrise and sunset the sun's centre is this far below the horizon.
        RADIANS(CAST(-0.833 AS float)) AS altitude
    FROM angles
)
SELECT
    hour_start,
    CAST(ROUND(mean_c + swing_c * COS(day_angle), 2) AS float) AS normal_temperature_c,
    CAST(ROUND(mean_c, 2) AS float) AS normal_day_temperature_c,
    CAST(ROUND(
        ACOS((SIN(altitude) - SIN(latitude) * SIN(declination)) / NULLIF(COS(latitude) * COS(declination), 0))
            * 24 / NULLIF(PI(), 0),
        2) AS float) AS daylight_hours
FROM waves;
