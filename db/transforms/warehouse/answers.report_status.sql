-- One row for the whole warehouse. What was loaded last, and does anything need a look?
CREATE VIEW answers.report_status AS
WITH held AS (
    SELECT
        COUNT_BIG(*) AS files,
        MAX(load_id) AS last_load_id,
        COALESCE(SUM(rows_rejected), 0) AS rows_rejected
    FROM meta.file_load
    WHERE status = 'loaded'
),
refused AS (
    SELECT COUNT_BIG(*) AS files FROM answers.refused_files
),
checks AS (
    SELECT
        COUNT_BIG(CASE WHEN result = 'passed' THEN 1 END) AS passed,
        COUNT_BIG(CASE WHEN result = 'warns' THEN 1 END) AS warned,
        COUNT_BIG(CASE WHEN result = 'blocks' THEN 1 END) AS blocked
    FROM answers.check_results
)
SELECT
    held.files, -- The files that are loaded now.
    last_load.file_name AS last_file_name, -- The file that was loaded last.
    last_load.started_at AS last_loaded_at_utc, -- When the last file was loaded, in UTC.
    refused.files AS refused_files, -- The files whose last attempt was refused.
    held.rows_rejected, -- The rows of the loaded files that could not be read.
    checks.passed AS passed_checks, -- The checks that found nothing when they last ran.
    checks.warned AS warning_checks, -- The checks that failed and only warn.
    checks.blocked AS blocking_checks -- The checks that failed and stop training.
FROM held
CROSS JOIN refused
CROSS JOIN checks
LEFT JOIN meta.file_load AS last_load ON last_load.load_id = held.last_load_id;
