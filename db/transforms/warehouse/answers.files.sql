-- One row per attempt to load a file. When was it loaded, what became of it, and why?
CREATE VIEW answers.files AS
SELECT
    load_id,
    source,
    file_name,
    started_at_utc AS loaded_at_utc,
    status,
    rows_read,
    rows_kept,
    rows_excluded,
    rows_duplicate,
    rows_rejected,
    CASE
        WHEN status = 'removed' THEN 'It was unloaded, so its rows no longer count.'
        WHEN status = 'loading' THEN 'Its load is under way or was interrupted, so its rows do not count.'
        WHEN status = 'loaded' AND rows_loaded > 0 AND rows_kept IS NULL
            THEN CONCAT_WS(' ', message, 'No transform has counted its rows yet.')
        ELSE message
    END AS explanation, -- Why the file has its status, or what it replaced. NULL where there is nothing to say.
    ROW_NUMBER() OVER (
        PARTITION BY source ORDER BY load_id DESC) AS newest_first -- Its place in its source, where 1 is the newest.
FROM answers.loads;
