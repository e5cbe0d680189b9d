-- One row per kind of outage, empty or full. How many were there, and how long did they last in all?
CREATE VIEW answers.bike_outage_totals AS
SELECT
    kind,
    COUNT_BIG(*) AS outages,
    SUM(CAST(is_over_an_hour AS bigint)) AS outages_over_an_hour,
    CAST(SUM(outage_seconds) AS float) / 3600 AS outage_hours
FROM core.dock_timed_outage
GROUP BY kind;
