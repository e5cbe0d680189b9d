-- One row per outage. When was a station empty or full, and for how long?
-- ended_by is recovery, gap if the recording stopped, or newest if the outage still goes on.
CREATE VIEW answers.bike_outages AS
SELECT
    station.feed_station_id,
    station.station_name,
    outage.kind,
    first_shot.snapshot_at AS from_at,
    last_shot.snapshot_at AS until_at,
    CAST(outage.outage_seconds AS float) / 60 AS outage_minutes,
    outage.ended_by,
    outage.from_utc,
    outage.until_utc,
    station.trip_station_id
FROM core.dock_timed_outage AS outage
JOIN core.dock_named_station AS station ON station.feed_station_key = outage.feed_station_key
JOIN core.dock_snapshot AS first_shot ON first_shot.snapshot_utc = outage.from_utc
JOIN core.dock_snapshot AS last_shot ON last_shot.snapshot_utc = outage.until_utc;
