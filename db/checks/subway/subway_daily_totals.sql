-- A subway file has only midnights, and was taken to hold daily totals. They count only where a station has no hours
-- that day, and stay out of the answers by hour and the models. To confirm it (1), or to say that they are hours (0):
-- INSERT INTO core.subway_file_rule (file_pattern, is_daily) VALUES ('its name', 1), and transform.
-- Title: Subway files taken for daily totals
-- Severity: warns
SELECT file_load.load_id, file_load.file_name
FROM work.subway_file AS ranked
JOIN meta.file_load AS file_load ON file_load.load_id = ranked.load_id
LEFT JOIN work.subway_stated_file AS stated ON stated.load_id = ranked.load_id
WHERE ranked.is_daily = 1 AND stated.is_daily IS NULL;
