-- One row a station and covered day of its time in service. Which days belong in core.bike_station_hour?
CREATE VIEW core.bike_service_day AS
SELECT station.station_key, covered.calendar_on, COALESCE(trips.revision, 0) AS revision
FROM core.bike_station AS station
JOIN core.bike_covered_day AS covered
    ON covered.system_name = station.system_name
    AND covered.calendar_on BETWEEN station.first_service_on AND station.last_service_on
LEFT JOIN core.bike_trip_revision AS trips ON trips.calendar_on = covered.calendar_on;
