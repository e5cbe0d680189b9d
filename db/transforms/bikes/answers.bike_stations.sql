-- One row per station, over all trips. Which stations are busiest?
CREATE VIEW answers.bike_stations AS
SELECT
    station.station_name,
    station.departures,
    station.arrivals,
    station.station_id,
    station.system_name,
    station.latitude,
    station.longitude,
    station.is_depot,
    station.first_service_on,
    station.last_service_on,
    placed.zone_id,
    zone.zone_name
FROM core.bike_station AS station
LEFT JOIN core.bike_station_zone AS placed ON placed.station_key = station.station_key
LEFT JOIN core.taxi_zone AS zone ON zone.zone_id = placed.zone_id;
