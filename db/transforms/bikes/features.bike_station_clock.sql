-- One row per direction, station and hour, from the station's first day in service to its last. What was the demand?
-- Depots are left out.
-- A station that had a departure in the last week of its system's data also has the 168 hours after that,
-- or all the hours that ml.forecast_scope asks for.
-- Every hour has a row, so a window of n rows over this view is n hours by the clock.
-- An hour that no file covers has a NULL demand.
CREATE VIEW features.bike_station_clock AS
-- No window over this view reaches back 14 weeks, so older hours cannot change the rows that the trainer asks for.
-- When the trainer has set no scope, the year 1900 lets every hour through.
WITH scope AS (
    SELECT CAST(COALESCE(DATEADD(week, -14, MIN(needed_from)), DATEFROMPARTS(1900, 1, 1)) AS datetime2(0)) AS from_hour
    FROM ml.feature_scope
),
forecasts AS (
    SELECT
        forecast.system_name,
        forecast.origin,
        COALESCE(asked.needed_until, DATEADD(hour, 168, forecast.origin)) AS until_hour
    FROM features.bike_forecast_origin AS forecast
    LEFT JOIN ml.forecast_scope AS asked
        ON asked.oldest_origin <= forecast.origin AND asked.needed_until > DATEADD(hour, 168, forecast.origin)
),
spans AS (
    SELECT
        station.station_key,
        forecast.origin,
        CASE
            WHEN scope.from_hour > CAST(station.first_service_on AS datetime2(0)) THEN scope.from_hour
            ELSE CAST(station.first_service_on AS datetime2(0))
        END AS from_hour,
        CASE
            WHEN station.last_service_on >= CAST(DATEADD(day, -7, forecast.origin) AS date) THEN forecast.until_hour
            ELSE DATEADD(day, 1, CAST(station.last_service_on AS datetime2(0)))
        END AS until_hour
    FROM core.bike_station AS station
    JOIN forecasts AS forecast ON forecast.system_name = station.system_name
    CROSS JOIN scope
    WHERE station.is_depot = 0
),
counted AS (
    SELECT station_key, hour_start, departures, arrivals
    FROM core.bike_station_hour
    WHERE hour_start >= (SELECT from_hour FROM scope)
)
SELECT
    direction.is_arrivals,
    spans.station_key,
    calendar.hour_start,
    calendar.day_of_week,
    calendar.hour_of_day,
    calendar.is_weekend,
    CASE WHEN calendar.is_weekend = 1 OR calendar.is_holiday = 1 THEN 1 ELSE 0 END AS is_day_off,
    CAST(CASE WHEN direction.is_arrivals = 1 THEN counted.arrivals ELSE counted.departures END AS int) AS demand,
    CAST(CASE WHEN direction.is_arrivals = 1 THEN counted.departures ELSE counted.arrivals END AS int)
        AS opposite_demand
FROM spans
JOIN core.calendar_hour AS calendar
    ON calendar.hour_start >= spans.from_hour AND calendar.hour_start < spans.until_hour
LEFT JOIN counted ON counted.station_key = spans.station_key AND counted.hour_start = calendar.hour_start
CROSS JOIN (VALUES (0), (1)) AS direction (is_arrivals);
