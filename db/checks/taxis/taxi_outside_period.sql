-- Over 5% of a file's taxi trips lie outside the month in its name, and are excluded as outside_period.
-- If the name is wrong, unload the file, rename it and load it again.
-- Title: Taxi files with many trips outside their month
-- Severity: warns
SELECT file_load.load_id, file_load.file_name, judged.row_count AS outside_period, file_load.rows_loaded
FROM meta.load_outcome AS judged
JOIN meta.file_load AS file_load ON file_load.load_id = judged.load_id
WHERE file_load.source = 'taxi_trips'
    AND judged.outcome = 'outside_period'
    AND 20 * judged.row_count > file_load.rows_loaded;
