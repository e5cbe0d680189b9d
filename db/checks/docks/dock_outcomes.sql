-- The lines that a station_status file is said to have kept are not those that core.dock_snapshot counts for it.
-- Run `warehouse transform --full`. The check reads that summary, and dock_newest_snapshot compares it with the facts.
-- Title: Kept dock lines that differ from their snapshot
-- Severity: blocks
WITH counts AS (
    SELECT outcome.load_id, outcome.row_count AS said_kept, 0 AS rows_found
    FROM meta.load_outcome AS outcome
    JOIN meta.file_load AS file_load ON file_load.load_id = outcome.load_id
    WHERE file_load.source = 'dock_status' AND outcome.outcome = 'kept'
    UNION ALL
    SELECT load_id, 0, stations
    FROM core.dock_snapshot
    WHERE load_id IN (SELECT load_id FROM meta.file_load WHERE status = 'loaded')
)
SELECT load_id, SUM(said_kept) AS said_kept, SUM(rows_found) AS rows_found
FROM counts
GROUP BY load_id
HAVING SUM(said_kept) <> SUM(rows_found);
