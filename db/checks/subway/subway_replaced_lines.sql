-- A day's fullest and newest load lost lines, which nothing can have replaced, or a load gained some.
-- Run `warehouse transform --full`.
-- Title: Subway lines that were wrongly replaced
-- Severity: blocks
WITH days AS (
    SELECT
        days.load_id, days.calendar_on, days.line_count, days.kept_lines,
        RANK() OVER (
            PARTITION BY days.calendar_on ORDER BY ranked.is_daily, ranked.fare_detail DESC, ranked.precedence DESC
        ) AS place
    FROM work.subway_load_day AS days
    JOIN work.subway_file AS ranked ON ranked.load_id = days.load_id
)
SELECT load_id, calendar_on, line_count, kept_lines
FROM days
WHERE kept_lines > line_count OR (place = 1 AND kept_lines < line_count);
