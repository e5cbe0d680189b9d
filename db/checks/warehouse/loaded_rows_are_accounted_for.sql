-- A load's rows are not the sum of those kept, excluded and counted as duplicates, so a transform lost or made up rows.
-- Run `warehouse transform --full`; if it persists, the subject's procedure is at fault.
-- Title: Loaded rows that are not accounted for
-- Severity: blocks
WITH transformed AS (
    SELECT DISTINCT held.load_id
    FROM meta.transform_load AS held
    JOIN meta.transform_dependency AS dependency ON dependency.transform = held.transform
    WHERE dependency.object_name IN ('meta.transform_outcome', 'meta.load_outcome')
        AND dependency.is_written = 1
),
-- The account that readers see must add up, and so must that of each procedure that judges the load.
accounts AS (
    SELECT transformed.load_id, COALESCE(SUM(outcome.row_count), 0) AS rows_judged
    FROM transformed
    LEFT JOIN meta.load_outcome AS outcome ON outcome.load_id = transformed.load_id
    GROUP BY transformed.load_id
    UNION
    SELECT load_id, SUM(row_count)
    FROM meta.transform_outcome
    GROUP BY load_id, transform
)
SELECT file_load.load_id, file_load.file_name, file_load.rows_loaded, accounts.rows_judged
FROM meta.file_load AS file_load
JOIN accounts ON accounts.load_id = file_load.load_id
WHERE file_load.status = 'loaded' AND file_load.rows_loaded <> accounts.rows_judged;
