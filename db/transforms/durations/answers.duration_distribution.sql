-- One row a whole minute of duration, outliers aside; the last is an hour or more. How long is a usual trip?
CREATE VIEW answers.duration_distribution AS
WITH banded AS (
    SELECT CASE WHEN duration_min < 60 THEN CAST(FLOOR(duration_min) AS int) ELSE 60 END AS from_minutes
    FROM core.timed_kept_trip
)
SELECT from_minutes, COUNT_BIG(*) AS trips
FROM banded
GROUP BY from_minutes;
