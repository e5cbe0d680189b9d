-- One row per hour of New York's day, by the snapshot's time. How often is a station in service empty, or full?
CREATE VIEW answers.bike_availability_by_hour AS
WITH totals AS (
    SELECT
        DATEPART(hour, snapshot_at) AS hour,
        SUM(CAST(readings AS bigint)) AS readings,
        SUM(CAST(empty_readings AS bigint)) AS empty_readings,
        SUM(CAST(full_readings AS bigint)) AS full_readings
    FROM core.dock_snapshot
    WHERE readings > 0
    GROUP BY DATEPART(hour, snapshot_at)
)
SELECT
    hour,
    readings,
    100 * CAST(empty_readings AS float) / NULLIF(readings, 0) AS empty_pct,
    100 * CAST(full_readings AS float) / NULLIF(readings, 0) AS full_pct
FROM totals;
