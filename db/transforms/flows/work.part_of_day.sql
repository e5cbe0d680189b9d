-- One row per part of the day. What does the calendar call it? Every day has the same parts, so one day is read.
CREATE VIEW work.part_of_day AS
SELECT DISTINCT hour_of_day / 6 AS part_number, part_of_day
FROM core.calendar_hour
WHERE hour_start < DATETIME2FROMPARTS(2000, 1, 2, 0, 0, 0, 0, 0);
