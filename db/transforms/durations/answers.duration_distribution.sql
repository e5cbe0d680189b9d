-- One row per whole minute of duration, without outliers. How long is a usual trip?
-- The row for 60 minutes holds every trip of an hour or more.
-- Stored: whole
CREATE VIEW answers.duration_distribution AS
WITH banded AS (
    SELECT CASE WHEN duration_min < 60 THEN CAST(FLOOR(duration_min) AS int) ELSE 60 END AS from_minutes
    FROM core.timed_kept_trip
)
SELECT from_minutes, COUNT_BIG(*) AS trips
FROM banded
GROUP BY from_minutes;
