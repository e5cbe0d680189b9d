-- One row per station and hour of its time in service. How many bikes left, and what were the day and the weather like?
-- It is answers.bike_demand for each station, and is large, so filter it.
CREATE VIEW answers.bike_demand_by_station AS
SELECT
    setting.system_name,
    station.station_label AS station_name,
    setting.hour_start,
    setting.calendar_on,
    setting.month_start,
    setting.season,
    setting.weekday_name,
    setting.is_weekend,
    setting.hour_of_day,
    setting.part_of_day,
    setting.from_c,
    setting.rain,
    setting.hours,
    demand.departures,
    CAST(demand.departures AS float) AS departures_per_hour, -- Departures an hour. Take its mean over several rows.
    demand.arrivals
FROM core.bike_station_hour AS demand
JOIN core.bike_station AS station ON station.station_key = demand.station_key
JOIN answers.bike_demand AS setting
    ON setting.system_name = station.system_name AND setting.hour_start = demand.hour_start;
