-- One row per station in the newest snapshot. What does each have now?
-- state is available, empty, full or out of service. A station with neither a bike nor a dock is shown as empty.
CREATE VIEW answers.dock_stations_now AS
SELECT
    station.feed_station_id,
    station.station_name,
    station.latitude,
    station.longitude,
    fact.bikes_available,
    fact.docks_available,
    CASE
        WHEN fact.is_reading = 0 THEN 'out of service'
        WHEN fact.is_empty = 1 THEN 'empty'
        WHEN fact.is_full = 1 THEN 'full'
        ELSE 'available'
    END AS state,
    fact.ebikes_available,
    station.capacity,
    newest.snapshot_at
FROM core.dock_snapshot AS newest
JOIN core.dock_status AS fact ON fact.snapshot_utc = newest.snapshot_utc
JOIN core.dock_named_station AS station ON station.feed_station_key = fact.feed_station_key
WHERE newest.next_utc IS NULL;
