-- One row per system and covered hour. How many bikes left, and what were the day and the weather like?
-- Sum it by any of its columns. It counts the departures from stations that were in service.
CREATE VIEW answers.bike_demand AS
SELECT
    demand.system_name,
    demand.hour_start,
    calendar.calendar_on,
    calendar.month_start,
    calendar.season,
    calendar.weekday_name,
    calendar.is_weekend,
    calendar.hour_of_day,
    calendar.part_of_day,
    band.from_c,
    band.rain,
    1 AS hours, -- The hours that the row stands for, which is 1.
    demand.departures,
    CAST(demand.departures AS float) AS departures_per_hour -- Departures an hour. Take its mean over several rows.
FROM core.bike_system_hour AS demand
JOIN core.calendar_hour AS calendar ON calendar.hour_start = demand.hour_start
LEFT JOIN core.weather_band AS band ON band.hour_start = demand.hour_start;
