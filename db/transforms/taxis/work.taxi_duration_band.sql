-- One row per whole five minutes of a trip's duration, up to an hour. In which band of duration does it lie?
-- Join it on LEAST(duration_seconds / 300, 12), which is 12 for a NULL duration too.
CREATE VIEW work.taxi_duration_band AS
SELECT
    five_minutes,
    from_minutes -- The start of the band of duration, in minutes: 0, 5, 10, 20, 30 or 60.
FROM (VALUES
    (0, 0), (1, 5), (2, 10), (3, 10), (4, 20), (5, 20), (6, 30), (7, 30), (8, 30), (9, 30), (10, 30), (11, 30), (12, 60)
) AS band (five_minutes, from_minutes);
