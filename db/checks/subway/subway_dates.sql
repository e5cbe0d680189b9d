-- A load has ridership before 2000, which is left out, or after the day it was loaded. Look at its dates.
-- Title: Subway lines with impossible dates
-- Severity: warns
SELECT
    file_load.load_id, file_load.file_name,
    MIN(days.calendar_on) AS first_on,
    MAX(days.calendar_on) AS last_on,
    SUM(days.line_count) AS line_count
FROM work.subway_load_day AS days
JOIN meta.file_load AS file_load ON file_load.load_id = days.load_id
WHERE days.calendar_on < DATEFROMPARTS(2000, 1, 1)
    OR days.calendar_on > CAST(file_load.started_at AS date)
GROUP BY file_load.load_id, file_load.file_name;
