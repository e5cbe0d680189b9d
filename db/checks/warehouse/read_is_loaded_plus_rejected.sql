-- A load's rows read are not its rows loaded plus its rows rejected, or meta.reject does not hold those rejects (it
-- keeps the first 10,000). Unload the load and load its file again.
-- Title: Rows read that were neither loaded nor rejected
-- Severity: blocks
WITH stored AS (
    SELECT load_id, COUNT_BIG(*) AS rejects_stored
    FROM meta.reject
    GROUP BY load_id
)
SELECT
    file_load.load_id, file_load.file_name, file_load.rows_read, file_load.rows_loaded,
    file_load.rows_rejected, stored.rejects_stored
FROM meta.file_load AS file_load
LEFT JOIN stored ON stored.load_id = file_load.load_id
WHERE file_load.status = 'loaded'
  AND (file_load.rows_read <> file_load.rows_loaded + file_load.rows_rejected
    OR COALESCE(stored.rejects_stored, 0)
        <> CASE WHEN file_load.rows_rejected > 10000 THEN 10000 ELSE file_load.rows_rejected END);
