-- Over 5% of a file's for-hire trips lie outside the month in its name, and are excluded as outside_period.
-- If the name is wrong, unload the file, rename it and load it again.
-- Title: For-hire files with many trips outside their month
-- Severity: warns
SELECT file_load.load_id, file_load.file_name, SUM(totals.trips) AS outside_period, file_load.rows_loaded
FROM core.for_hire_day_total AS totals
JOIN meta.file_load AS file_load ON file_load.load_id = totals.load_id
WHERE totals.outcome = 'outside_period'
GROUP BY file_load.load_id, file_load.file_name, file_load.rows_loaded
HAVING 20 * SUM(totals.trips) > file_load.rows_loaded;
