-- One row per file whose last attempt was refused. Which files are not in the warehouse, and why?
CREATE VIEW answers.refused_files AS
WITH attempts AS (
    SELECT
        load_id, file_name, path, source, status, started_at, message,
        ROW_NUMBER() OVER (PARTITION BY file_name, path ORDER BY load_id DESC) AS newest_first
    FROM meta.file_load
)
SELECT load_id, file_name, path, source, started_at AS tried_at_utc, message AS reason
FROM attempts
WHERE newest_first = 1 AND status = 'refused';
