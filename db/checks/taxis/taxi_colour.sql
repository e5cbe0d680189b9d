-- A taxi file has trips whose colour it does not give, or gives in an unknown word. They take the colour of the file's
-- header or name, or else yellow. If that is wrong, unload the file, put "green" in its name or "green" and "yellow" in
-- a column named colour, and load it again.
-- Title: Taxi trips with no known colour
-- Severity: warns
SELECT file_load.load_id, file_load.file_name, SUM(days.unsure_lines) AS trips
FROM work.taxi_load_day AS days
JOIN meta.file_load AS file_load ON file_load.load_id = days.load_id
WHERE days.unsure_lines > 0 AND file_load.status = 'loaded'
GROUP BY file_load.load_id, file_load.file_name;
