-- One row per station and kind of outage in the newest snapshot. Which stations are empty or full, and since when?
CREATE VIEW answers.bike_stations_out_now AS
SELECT
    station.feed_station_id,
    station.station_name,
    outage.kind,
    first_shot.snapshot_at AS since_at,
    CAST(outage.outage_seconds AS float) / 60 AS outage_minutes,
    newest.snapshot_at,
    station.latitude,
    station.longitude,
    station.capacity
FROM core.dock_snapshot AS newest
JOIN core.dock_timed_outage AS outage ON outage.until_utc = newest.snapshot_utc
JOIN core.dock_named_station AS station ON station.feed_station_key = outage.feed_station_key
JOIN core.dock_snapshot AS first_shot ON first_shot.snapshot_utc = outage.from_utc
WHERE newest.next_utc IS NULL AND outage.ended_by = 'newest';
