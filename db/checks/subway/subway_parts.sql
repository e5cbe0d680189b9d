-- Subway files that share a day are named as parts of one extract, so their riders were added up. To confirm it (1), or
-- to have the newer replace the older (0):
-- INSERT INTO core.subway_file_rule (file_pattern, is_part) VALUES ('part-%', 1), and transform.
-- Title: Subway files added up as parts of one extract
-- Severity: warns
WITH days AS (
    SELECT days.load_id, COUNT(*) OVER (PARTITION BY days.calendar_on, ranked.precedence) AS parts
    FROM work.subway_load_day AS days
    JOIN work.subway_file AS ranked ON ranked.load_id = days.load_id
)
SELECT file_load.load_id, file_load.file_name, COUNT(*) AS shared_days
FROM days
JOIN meta.file_load AS file_load ON file_load.load_id = days.load_id
LEFT JOIN work.subway_stated_file AS stated ON stated.load_id = days.load_id
WHERE days.parts > 1 AND stated.is_part IS NULL
GROUP BY file_load.load_id, file_load.file_name;
