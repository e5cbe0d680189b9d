-- One row per warning for the top of the report. What must a reader know before trusting a figure?
CREATE VIEW answers.report_warnings AS
WITH held AS (
    SELECT
        COUNT_BIG(*) AS files,
        COUNT_BIG(CASE WHEN is_generated = 1 THEN 1 END) AS generated_files
    FROM meta.file_load
    WHERE status = 'loaded'
),
-- These loads are not in the answers yet, or have been removed and are still in them.
behind AS (
    SELECT load_id
    FROM answers.loads
    WHERE status = 'loaded' AND rows_loaded > 0 AND rows_kept IS NULL
    UNION ALL
    SELECT load_id FROM answers.loads WHERE status <> 'loaded' AND rows_kept IS NOT NULL
)
-- The place orders the warnings on the page.
SELECT
    1 AS place,
    CAST('This report is of generated data. Every value in it is made up.' AS varchar(200)) AS warning
FROM held
WHERE files > 0 AND generated_files = files
UNION ALL
SELECT
    1,
    CONCAT('This report holds generated data: ', generated_files, ' of its ', files, ' files are made up.')
FROM held
WHERE generated_files > 0 AND generated_files < files
UNION ALL
SELECT 2, 'Nothing is loaded yet. Give the files to "warehouse run".'
FROM held
WHERE files = 0
UNION ALL
SELECT
    3,
    'Some loads have not been transformed, so the charts are behind the files. Run "warehouse transform".'
FROM held
WHERE EXISTS (SELECT 1 FROM behind)
UNION ALL
SELECT
    3,
    CONCAT(
        'The tables of ', MIN(name), CASE WHEN COUNT(*) > 1 THEN CONCAT(' and ', COUNT(*) - 1, ' more') END,
        ' have not been rebuilt since a change, so they may be empty or out of date. Run "warehouse transform".')
FROM meta.transform
WHERE built_version = 'stale'
HAVING COUNT(*) > 0
UNION ALL
SELECT 3, CONCAT('The check ', name, ' held the last transform, so these are the answers from before it.')
FROM meta.check_result
WHERE data_version = 'held'
UNION ALL
SELECT 4, 'A blocking check has failed, so figures may be wrong. See the Health page.'
FROM held
WHERE EXISTS (SELECT 1 FROM answers.check_results WHERE result = 'blocks');
