-- One row per whole minute of duration, without outliers. How long is a usual trip?
-- The row for 60 minutes holds every trip of an hour or more.
-- Stored: whole
CREATE VIEW answers.duration_distribution AS
SELECT from_minutes, COUNT_BIG(*) AS trips
FROM core.timed_kept_trip
GROUP BY from_minutes;
