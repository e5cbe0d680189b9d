-- One row per hour from the first to the last that has weather, observed or forecast.
-- How does it compare with the weeks before?
CREATE VIEW features.weather_outlook AS
WITH span AS (
    SELECT
        MIN(hour_start) AS first_hour,
        MAX(hour_start) AS last_hour
    FROM features.weather_hour
),
-- Every hour has a row, so a window of n rows is n hours by the clock. Readings are turned into whole tenths.
-- Sums of whole numbers do not depend on the order of adding, so every run gives the same values.
-- Adding 0.0001 keeps a float just under a whole number from being cut to the number below.
clock AS (
    SELECT
        calendar.hour_start,
        calendar.calendar_on,
        weather.temperature_c,
        weather.precipitation_mm,
        weather.wind_kmh,
        weather.weather_source,
        CAST(CAST(weather.temperature_c * 10 + 0.0001e0 AS int) AS float) AS temperature_tenths,
        CAST(CAST(weather.precipitation_mm * 10 + 0.0001e0 AS int) AS float) AS precipitation_tenths
    FROM span
    JOIN core.calendar_hour AS calendar ON calendar.hour_start BETWEEN span.first_hour AND span.last_hour
    LEFT JOIN features.weather_hour AS weather ON weather.hour_start = calendar.hour_start
)
SELECT
    hour_start,
    temperature_c,
    precipitation_mm,
    wind_kmh,
    SUM(precipitation_tenths) OVER (
        ORDER BY hour_start ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING
    ) / 10 AS precipitation_around_mm,
    SUM(precipitation_tenths) OVER (PARTITION BY calendar_on) / 10 AS precipitation_that_day_mm,
    -- This is the day's mean less the mean of the three weeks that ended a week (168 hours) ago.
    (
        AVG(temperature_tenths) OVER (PARTITION BY calendar_on)
        - AVG(temperature_tenths) OVER (ORDER BY hour_start ROWS BETWEEN 671 PRECEDING AND 168 PRECEDING)
    ) / 10 AS warmer_than_lately_c,
    weather_source
FROM clock;
