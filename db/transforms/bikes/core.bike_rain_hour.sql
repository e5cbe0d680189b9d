-- One row per system and covered hour whose rain is known. How hard did it rain?
CREATE VIEW core.bike_rain_hour AS
SELECT
    demand.system_name, demand.hour_start, demand.month_start, demand.season, demand.is_weekend, demand.hour_of_day,
    demand.departures, demand.rain_mm,
    CASE WHEN demand.snowfall_cm > 0 THEN 1 ELSE 0 END AS has_snow, -- 1 if any snow fell in the hour.
    band.rain_level,
    band.rain
FROM core.bike_demand_hour AS demand
JOIN core.weather_band AS band ON band.hour_start = demand.hour_start
WHERE band.rain_level IS NOT NULL;
