-- A summary behind the bike answers disagrees with the rows that it sums. Run `warehouse transform --full`.
-- Title: Bike summaries that do not add up
-- Severity: blocks
WITH trips AS (
    SELECT COUNT_BIG(*) AS trips, COUNT_BIG(start_dock_key) + COUNT_BIG(end_dock_key) AS movements
    FROM core.bike_trip
),
in_service AS (
    SELECT SUM(totals.departures + totals.arrivals) AS movements
    FROM core.bike_dock_day AS totals
    JOIN core.bike_station_dock AS member ON member.dock_key = totals.dock_key
    JOIN work.bike_day_in_service AS service
        ON service.station_key = member.station_key AND service.calendar_on = totals.calendar_on
    JOIN core.calendar_hour AS calendar
        ON calendar.calendar_on = totals.calendar_on AND calendar.hour_of_day = 0
),
compared AS (
    SELECT
        'core.bike_trip_hour' AS summary, trips AS expected,
        (SELECT SUM(trips) FROM core.bike_trip_hour) AS actual
    FROM trips
    UNION ALL
    SELECT 'core.bike_station', movements, (SELECT SUM(departures + arrivals) FROM core.bike_station)
    FROM trips
    UNION ALL
    SELECT
        'core.bike_station_hour', movements,
        (SELECT SUM(departures + arrivals) FROM core.bike_station_hour)
    FROM in_service
    UNION ALL
    SELECT
        'core.bike_system_hour', movements,
        (SELECT SUM(departures + arrivals) FROM core.bike_system_hour)
    FROM in_service
    UNION ALL
    SELECT
        'core.bike_station_profile', movements,
        (SELECT SUM(departures + arrivals) FROM core.bike_station_profile)
    FROM in_service
)
SELECT summary, expected, actual
FROM compared
WHERE COALESCE(expected, 0) <> COALESCE(actual, 0);
