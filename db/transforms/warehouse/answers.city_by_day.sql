-- One row per day that any subject covers. How do bikes, cabs, the subway and the weather move together?
-- A subject is NULL on a day that it does not cover. The counts of hours and stations show a day covered only in part.
CREATE VIEW answers.city_by_day AS
WITH bikes AS (
    SELECT covered.calendar_on, COALESCE(SUM(counted.trips), 0) AS trips
    FROM (SELECT DISTINCT calendar_on FROM core.bike_covered_day) AS covered
    LEFT JOIN core.bike_trip_hour AS counted ON CAST(counted.hour_start AS date) = covered.calendar_on
    -- A file covers the whole month in its name, even if the system opened late in it.
    WHERE covered.calendar_on >= (SELECT CAST(MIN(hour_start) AS date) FROM core.bike_trip_hour)
    GROUP BY covered.calendar_on
),
taxis AS (
    SELECT
        CAST(hour_start AS date) AS calendar_on,
        SUM(trips) AS trips
    FROM core.taxi_hour_total
    GROUP BY CAST(hour_start AS date)
),
for_hire AS (
    SELECT calendar_on, SUM(trips) AS trips
    FROM core.for_hire_day_total
    WHERE outcome = 'kept'
    GROUP BY calendar_on
),
subway AS (
    SELECT
        CAST(hour_start AS date) AS calendar_on,
        SUM(ridership) AS ridership,
        COUNT_BIG(*) AS hours,
        MAX(stations) AS stations
    FROM core.subway_system_hour
    GROUP BY CAST(hour_start AS date)
),
weather AS (
    SELECT
        CAST(hour_start AS date) AS calendar_on,
        COUNT_BIG(*) AS hours,
        AVG(temperature_c) AS avg_temperature_c,
        MIN(temperature_c) AS min_temperature_c,
        MAX(temperature_c) AS max_temperature_c,
        SUM(COALESCE(precipitation_mm, rain_mm)) AS precipitation_mm,
        SUM(snowfall_cm) AS snowfall_cm
    FROM core.weather_hour
    GROUP BY CAST(hour_start AS date)
)
SELECT
    calendar.calendar_on,
    calendar.weekday_name,
    calendar.is_holiday,
    bikes.trips AS bike_trips,
    taxis.trips AS taxi_trips,
    subway.ridership AS subway_ridership,
    weather.avg_temperature_c,
    weather.min_temperature_c,
    weather.max_temperature_c,
    weather.precipitation_mm,
    weather.snowfall_cm,
    subway.hours AS subway_hours,
    subway.stations AS subway_stations,
    weather.hours AS weather_hours,
    for_hire.trips AS for_hire_trips
FROM core.calendar_hour AS calendar
LEFT JOIN bikes ON bikes.calendar_on = calendar.calendar_on
LEFT JOIN taxis ON taxis.calendar_on = calendar.calendar_on
LEFT JOIN for_hire ON for_hire.calendar_on = calendar.calendar_on
LEFT JOIN subway ON subway.calendar_on = calendar.calendar_on
LEFT JOIN weather ON weather.calendar_on = calendar.calendar_on
-- The calendar has a row for every hour, so midnight stands for the day.
WHERE calendar.hour_of_day = 0
    AND COALESCE(
        bikes.calendar_on, taxis.calendar_on, for_hire.calendar_on, subway.calendar_on, weather.calendar_on
    ) IS NOT NULL;
