-- One row per station and kind of outage that it has had. Which stations are empty or full most, and for how long?
CREATE VIEW answers.bike_outages_by_station AS
WITH totals AS (
    SELECT
        feed_station_key,
        kind,
        COUNT_BIG(*) AS outages,
        SUM(CAST(is_over_an_hour AS bigint)) AS outages_over_an_hour,
        CAST(SUM(outage_seconds) AS float) AS outage_seconds,
        CAST(MAX(outage_seconds) AS float) AS longest_seconds
    FROM core.dock_timed_outage
    GROUP BY feed_station_key, kind
)
SELECT
    station.feed_station_id,
    station.station_name,
    totals.kind,
    totals.outages,
    totals.outages_over_an_hour,
    totals.outage_seconds / 3600 AS outage_hours,
    totals.outage_seconds / 60 / NULLIF(totals.outages, 0) AS mean_minutes,
    totals.longest_seconds / 60 AS longest_minutes,
    station.latitude,
    station.longitude,
    station.trip_station_id
FROM totals
JOIN core.dock_named_station AS station ON station.feed_station_key = totals.feed_station_key;
