-- One row per station, kind of outage and day on which any began. How many were there, and how long did they last?
CREATE VIEW answers.bike_outages_by_day AS
WITH totals AS (
    SELECT
        outage.feed_station_key,
        outage.kind,
        CAST(first_shot.snapshot_at AS date) AS calendar_on,
        COUNT_BIG(*) AS outages,
        SUM(CAST(outage.is_over_an_hour AS bigint)) AS outages_over_an_hour,
        CAST(SUM(outage.outage_seconds) AS float) AS outage_seconds,
        CAST(MAX(outage.outage_seconds) AS float) AS longest_seconds
    FROM core.dock_timed_outage AS outage
    JOIN core.dock_snapshot AS first_shot ON first_shot.snapshot_utc = outage.from_utc
    GROUP BY outage.feed_station_key, outage.kind, CAST(first_shot.snapshot_at AS date)
)
SELECT
    station.feed_station_id,
    station.station_name,
    totals.kind,
    totals.calendar_on, -- The day on which the outages began, in New York.
    totals.outages, -- The outages that began on the day.
    totals.outages_over_an_hour, -- Those of the outages that lasted more than an hour.
    totals.outage_seconds / 3600 AS outage_hours, -- The hours that the outages lasted in all.
    totals.longest_seconds / 60 AS longest_minutes -- The minutes that the longest lasted.
FROM totals
JOIN core.dock_named_station AS station ON station.feed_station_key = totals.feed_station_key;
