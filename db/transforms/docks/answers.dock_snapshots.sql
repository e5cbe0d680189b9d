-- One row per snapshot with a station in service. What share of those stations was empty, or full?
-- To combine rows, weigh the shares by readings.
CREATE VIEW answers.dock_snapshots AS
SELECT
    snapshot_at,
    CAST(snapshot_at AS date) AS calendar_on, -- The snapshot's day, in New York.
    DATEPART(hour, snapshot_at) AS hour, -- The snapshot's hour of the day, from 0 to 23.
    readings,
    100 * CAST(empty_readings AS float) / NULLIF(readings, 0) AS empty_pct, -- The percentage of readings with no bike.
    100 * CAST(full_readings AS float) / NULLIF(readings, 0) AS full_pct -- The percentage of readings with no dock.
FROM core.dock_snapshot
WHERE readings > 0;
