-- One row per subway station and hour around any event there. Is a crowd about to leave?
-- It uses only the schedule. Lists fill in the attendance afterwards, so a forecast could not know it.
CREATE VIEW features.subway_event AS
WITH timed AS (
    SELECT
        station_key,
        hour_start,
        CASE WHEN timing <> 'all_day' THEN DATEDIFF(minute, ends_at, hour_start) END AS minutes_after_event
    FROM core.subway_event_hour
)
SELECT
    station_key,
    hour_start,
    -- The crowd leaves in the hours that begin within an hour of the end.
    MAX(CASE WHEN minutes_after_event BETWEEN -60 AND 59 THEN 1 ELSE 0 END) AS is_crowd_leaving,
    -- These count down to two hours after the last event's end, so that 0 can stand for no event.
    120 - MIN(minutes_after_event) AS event_minutes_left
FROM timed
GROUP BY station_key, hour_start;
