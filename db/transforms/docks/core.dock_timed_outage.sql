-- One row per outage, with its true length, which a change of the clocks does not alter.
CREATE VIEW core.dock_timed_outage AS
SELECT
    feed_station_key, kind, from_utc, until_utc, ended_by,
    CAST(DATEDIFF(second, from_utc, until_utc) AS bigint) AS outage_seconds,
    CASE WHEN DATEDIFF(second, from_utc, until_utc) > 3600 THEN 1 ELSE 0 END AS is_over_an_hour
FROM core.dock_outage;
