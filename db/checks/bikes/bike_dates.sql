-- Trips start before Citi Bike opened in May 2013, or after their file was loaded. They are counted as they stand.
-- Look at the file's dates, and unload it if they are wrong.
-- Title: Bike trips with impossible dates
-- Severity: warns
SELECT
    totals.load_id, file_load.file_name,
    MIN(totals.started_on) AS first_on,
    SUM(totals.row_count) AS trips
FROM work.bike_load_day AS totals
JOIN meta.file_load AS file_load ON file_load.load_id = totals.load_id
WHERE totals.outcome = 'kept'
    AND (totals.started_on < DATEFROMPARTS(2013, 5, 1) OR totals.started_on > CAST(file_load.started_at AS date))
GROUP BY totals.load_id, file_load.file_name;
