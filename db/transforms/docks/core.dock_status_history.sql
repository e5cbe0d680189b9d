-- One row per station and snapshot, with names, New York time and the trips' station. What did a station have, when?
-- Filter on snapshot_utc, which lets the engine skip the other snapshots.
CREATE VIEW core.dock_status_history AS
SELECT
    fact.snapshot_utc,
    shot.snapshot_at,
    station.feed_station_id,
    station.station_name,
    station.station_key,
    station.trip_station_id,
    station.trip_station_label,
    station.latitude,
    station.longitude,
    station.capacity,
    fact.bikes_available,
    fact.ebikes_available,
    fact.bikes_disabled,
    fact.docks_available,
    fact.docks_disabled,
    fact.is_reading,
    fact.is_empty,
    fact.is_full
FROM core.dock_status AS fact
JOIN core.dock_snapshot AS shot ON shot.snapshot_utc = fact.snapshot_utc
JOIN core.dock_named_station AS station ON station.feed_station_key = fact.feed_station_key;
