-- Over 1% of a file's trips start outside the New York area, or have no position and another city's station ids.
-- They are excluded as outside_area. If the file is another city's, unload it.
-- Title: Bike files with many trips outside New York
-- Severity: warns
SELECT file_load.load_id, file_load.file_name, outcome.row_count AS outside_area, file_load.rows_loaded
FROM meta.load_outcome AS outcome
JOIN meta.file_load AS file_load ON file_load.load_id = outcome.load_id
WHERE file_load.source = 'bike_trips'
    AND outcome.outcome = 'outside_area'
    AND 100 * outcome.row_count > file_load.rows_loaded;
