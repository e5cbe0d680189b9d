-- A load's rows are not the sum of those kept, excluded and counted as duplicates, so a transform lost or made up rows.
-- Run `warehouse transform --full`; if it persists, the subject's procedure is at fault.
-- Severity: blocks
WITH judged AS (
    SELECT load_id, SUM(row_count) AS rows_judged
    FROM meta.load_outcome
    GROUP BY load_id
),
transformed AS (
    SELECT DISTINCT transform_load.load_id
    FROM meta.transform_load
    JOIN meta.transform_dependency ON transform_dependency.transform = transform_load.transform
    WHERE transform_dependency.object_name = 'meta.load_outcome' AND transform_dependency.is_written = 1
)
SELECT file_load.load_id, file_load.file_name, file_load.rows_loaded, COALESCE(judged.rows_judged, 0) AS rows_judged
FROM meta.file_load
JOIN transformed ON transformed.load_id = file_load.load_id
LEFT JOIN judged ON judged.load_id = file_load.load_id
WHERE file_load.status = 'loaded' AND file_load.rows_loaded <> COALESCE(judged.rows_judged, 0);
