-- One row per subway station and hour around any event there. Which event is the largest, and how many are there?
CREATE VIEW work.subway_main_event AS
WITH ranked AS (
    SELECT
        station_key, hour_start, event_name, event_type,
        COUNT_BIG(*) OVER (PARTITION BY station_key, hour_start) AS events,
        ROW_NUMBER() OVER (
            PARTITION BY station_key, hour_start
            ORDER BY COALESCE(expected_attendance, 0) DESC, starts_at, event_name, event_type
        ) AS choice
    FROM core.subway_event_hour
)
SELECT station_key, hour_start, event_name, event_type, events
FROM ranked
WHERE choice = 1;
