-- One row per mode, system, month, hour of the day and zone. How many trips began there? The zone may be NULL.
CREATE VIEW work.mode_zone_hour AS
WITH starts AS (
    SELECT CAST(colour AS varchar(8)) AS mode, 'new_york' AS system_name, month_start, hour_of_day, zone_id, trips
    FROM core.taxi_zone_hour
    UNION ALL
    SELECT 'for_hire', 'new_york', month_start, hour_of_day, zone_id, trips
    FROM core.for_hire_zone_hour
    UNION ALL
    SELECT 'bike', station.system_name, summed.month_start, summed.hour_of_day, placed.zone_id, summed.departures
    FROM core.bike_station_profile AS summed
    JOIN core.bike_station AS station ON station.station_key = summed.station_key
    LEFT JOIN core.bike_station_zone AS placed ON placed.station_key = summed.station_key
    UNION ALL
    SELECT 'subway', 'new_york', summed.month_start, summed.hour_of_day, placed.zone_id, summed.ridership
    FROM core.subway_station_profile AS summed
    LEFT JOIN core.subway_station_zone AS placed ON placed.station_key = summed.station_key
)
SELECT mode, system_name, month_start, hour_of_day, zone_id, SUM(trips) AS trips
FROM starts
WHERE trips > 0
GROUP BY mode, system_name, month_start, hour_of_day, zone_id;
