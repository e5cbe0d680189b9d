-- A newer subway file repeats an older one's hours with fewer columns, so the older lines were kept. If the newer
-- figures are the right ones, unload the older file. If not, unload this one.
-- Title: Newer subway files with less detail
-- Severity: warns
SELECT file_load.load_id, file_load.file_name, SUM(days.coarser_lines) AS line_count
FROM work.subway_load_day AS days
JOIN meta.file_load AS file_load ON file_load.load_id = days.load_id
WHERE days.coarser_lines > 0
GROUP BY file_load.load_id, file_load.file_name;
