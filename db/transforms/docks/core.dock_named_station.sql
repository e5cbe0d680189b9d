-- One row per station of the feed, with a name to show and the trips' station, if there is one.
CREATE VIEW core.dock_named_station AS
SELECT
    feed.feed_station_key,
    feed.feed_station_id,
    COALESCE(feed.station_name, feed.feed_station_id) AS station_name,
    feed.latitude,
    feed.longitude,
    feed.capacity,
    station.station_key,
    station.station_id AS trip_station_id,
    station.station_label AS trip_station_label
FROM core.dock_station AS feed
LEFT JOIN core.dock_trip_station AS link ON link.feed_station_key = feed.feed_station_key
LEFT JOIN core.bike_station AS station ON station.station_key = link.station_key;
