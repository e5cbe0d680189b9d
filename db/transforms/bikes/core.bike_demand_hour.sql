-- One row per system and covered hour, with its calendar and any weather. The answers on demand group these rows.
CREATE VIEW core.bike_demand_hour AS
SELECT
    demand.system_name, demand.hour_start, demand.stations, demand.departures, demand.arrivals,
    calendar.calendar_on, calendar.month_start, calendar.season, calendar.day_of_week, calendar.weekday_name,
    calendar.hour_of_day, calendar.part_of_day, calendar.is_weekend, calendar.is_lockdown,
    weather.temperature_c,
    COALESCE(weather.rain_mm, weather.precipitation_mm) AS rain_mm,
    weather.snowfall_cm
FROM core.bike_system_hour AS demand
JOIN core.calendar_hour AS calendar ON calendar.hour_start = demand.hour_start
LEFT JOIN core.weather_hour AS weather ON weather.hour_start = demand.hour_start;
