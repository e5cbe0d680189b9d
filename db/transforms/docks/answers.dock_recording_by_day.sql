-- One row per New York day from the first snapshot to the newest. How much of it was recorded?
-- unknown_hours is the part of the day that lies in a gap of over two hours between snapshots.
CREATE VIEW answers.dock_recording_by_day AS
WITH recorded AS (
    SELECT CAST(snapshot_at AS date) AS calendar_on, COUNT_BIG(*) AS snapshots
    FROM core.dock_snapshot
    GROUP BY CAST(snapshot_at AS date)
),
-- The clocks change at 02:00, so a day's first and last hour have the offsets of its two midnights.
dates AS (
    SELECT
        calendar_on,
        MIN(DATEADD(minute, -utc_offset_minutes, hour_start)) AS from_utc,
        MAX(DATEADD(minute, 60 - utc_offset_minutes, hour_start)) AS until_utc
    FROM core.calendar_hour
    WHERE hour_of_day IN (0, 23)
        AND calendar_on BETWEEN (SELECT MIN(calendar_on) FROM recorded) AND (SELECT MAX(calendar_on) FROM recorded)
    GROUP BY calendar_on
),
gaps AS (
    SELECT
        dates.calendar_on,
        SUM(DATEDIFF(
            second,
            CASE WHEN shot.snapshot_utc > dates.from_utc THEN shot.snapshot_utc ELSE dates.from_utc END,
            CASE WHEN shot.next_utc < dates.until_utc THEN shot.next_utc ELSE dates.until_utc END)) AS unknown_seconds
    FROM core.dock_snapshot AS shot
    JOIN dates ON dates.from_utc < shot.next_utc AND dates.until_utc > shot.snapshot_utc
    WHERE shot.is_before_gap = 1
    GROUP BY dates.calendar_on
)
SELECT
    dates.calendar_on,
    COALESCE(recorded.snapshots, 0) AS snapshots,
    CAST(COALESCE(gaps.unknown_seconds, 0) AS float) / 3600 AS unknown_hours
FROM dates
LEFT JOIN recorded ON recorded.calendar_on = dates.calendar_on
LEFT JOIN gaps ON gaps.calendar_on = dates.calendar_on;
