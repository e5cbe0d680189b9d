-- One row per station, month, kind of day and hour of the day, depots left out. Which stations drained or filled in a
-- given year and month, and when?
CREATE VIEW answers.bike_station_flow_by_month AS
SELECT
    station.system_name,
    station.station_name,
    station.station_id,
    YEAR(flow.month_start) AS [year],
    MONTH(flow.month_start) AS month_of_year,
    flow.month_start,
    flow.is_weekend,
    flow.hour_of_day,
    flow.hours,
    flow.departures,
    flow.arrivals,
    CAST(flow.arrivals - flow.departures AS float) / NULLIF(flow.hours, 0) AS net_arrivals_per_hour,
    CASE
        WHEN flow.arrivals > flow.departures THEN 'fills'
        WHEN flow.arrivals < flow.departures THEN 'drains'
        ELSE 'level'
    END AS tendency
FROM core.bike_station_profile AS flow
JOIN core.bike_station AS station ON station.station_key = flow.station_key
WHERE station.is_depot = 0;
