-- Taxi trips in two files were taken to be the same and count once, though one file lacks the seconds or the zones that
-- would prove it. If that file is a copy, unload it. If they are different trips, load it again with those values.
-- Title: Taxi trips taken for copies without proof
-- Severity: warns
SELECT copy_load.load_id, copy_load.file_name, original_load.file_name AS original_file_name, COUNT_BIG(*) AS trips
FROM work.taxi_duplicate AS duplicate
JOIN meta.file_load AS copy_load ON copy_load.load_id = duplicate.load_id
JOIN meta.file_load AS original_load ON original_load.load_id = duplicate.original_load_id
WHERE duplicate.is_exact = 0
GROUP BY copy_load.load_id, copy_load.file_name, original_load.load_id, original_load.file_name;
