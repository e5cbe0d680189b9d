-- One row per station and day with a trip. How many trips began and ended there?
-- The trips that began at no station have a row of their own, so that a day's departures add up to all its trips.
CREATE VIEW answers.bike_station_days AS
WITH at_stations AS (
    SELECT
        member.station_key, totals.calendar_on,
        SUM(totals.departures) AS departures,
        SUM(totals.arrivals) AS arrivals
    FROM core.bike_dock_day AS totals
    JOIN core.bike_station_dock AS member ON member.dock_key = totals.dock_key
    GROUP BY member.station_key, totals.calendar_on
),
all_less_placed AS (
    SELECT CAST(hour_start AS date) AS calendar_on, trips FROM core.bike_trip_hour
    UNION ALL
    SELECT calendar_on, -departures FROM core.bike_dock_day
),
counted AS (
    SELECT station_key, calendar_on, departures, arrivals FROM at_stations
    UNION ALL
    SELECT NULL, calendar_on, SUM(trips), 0 FROM all_less_placed GROUP BY calendar_on HAVING SUM(trips) > 0
)
SELECT
    station.system_name,
    station.station_label AS station_name,
    counted.calendar_on,
    YEAR(counted.calendar_on) AS [year], -- The calendar year.
    CAST(DATETRUNC(month, counted.calendar_on) AS date) AS month_start, -- The first day of the month.
    counted.departures, -- The trips that began at the station on the day.
    counted.arrivals, -- The trips that ended at the station on the day.
    counted.arrivals - counted.departures AS net_arrivals, -- Arrivals less departures, in trips.
    CAST(counted.arrivals - counted.departures AS float)
        / NULLIF(counted.departures, 0) AS net_flow_share, -- Net arrivals for each departure.
    station.latitude,
    station.longitude,
    station.is_depot
FROM counted
LEFT JOIN core.bike_station AS station ON station.station_key = counted.station_key;
