-- One row a direction, station and hour from its first day in service to its last, depots aside. What was the demand, if known?
-- No hour is missing: one that no file covers has NULL. So a window of n rows over this view is n hours by the clock.
CREATE VIEW features.bike_station_clock AS
SELECT
    direction.is_arrivals,
    station.station_key,
    calendar.hour_start,
    calendar.day_of_week,
    calendar.hour_of_day,
    CASE WHEN calendar.is_weekend = 1 OR calendar.is_holiday = 1 THEN 1 ELSE 0 END AS is_day_off,
    CAST(CASE WHEN direction.is_arrivals = 1 THEN counted.arrivals ELSE counted.departures END AS int) AS demand,
    CAST(CASE WHEN direction.is_arrivals = 1 THEN counted.departures ELSE counted.arrivals END AS int) AS opposite_demand
FROM core.bike_station AS station
JOIN core.calendar_hour AS calendar
    ON calendar.hour_start >= CAST(station.first_service_on AS datetime2(0))
    AND calendar.hour_start < DATEADD(day, 1, CAST(station.last_service_on AS datetime2(0)))
LEFT JOIN core.bike_station_hour AS counted
    ON counted.station_key = station.station_key AND counted.hour_start = calendar.hour_start
CROSS JOIN (VALUES (0), (1)) AS direction (is_arrivals)
WHERE station.is_depot = 0;
