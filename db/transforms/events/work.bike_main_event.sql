-- One row per bike station and hour around any event nearby. Which event is the largest, and how many are there?
-- An event is nearby when its subway station is within 500 metres.
CREATE VIEW work.bike_main_event AS
WITH neighbours AS (
    SELECT bike.station_key AS bike_station_key, subway.station_key AS subway_station_key
    FROM core.subway_station AS subway
    CROSS JOIN core.bike_station AS bike
    WHERE subway.station_id IN (SELECT station_id FROM core.city_event)
        -- In New York, a degree is about 111 km of latitude and 84 km of longitude.
        AND SQUARE((bike.latitude - subway.latitude) * 111000) + SQUARE((bike.longitude - subway.longitude) * 84000)
            <= SQUARE(500)
),
ranked AS (
    SELECT
        neighbours.bike_station_key AS station_key, around.hour_start, around.event_name, around.event_type,
        COUNT_BIG(*) OVER (PARTITION BY neighbours.bike_station_key, around.hour_start) AS events,
        ROW_NUMBER() OVER (
            PARTITION BY neighbours.bike_station_key, around.hour_start
            ORDER BY
                COALESCE(around.expected_attendance, 0) DESC, around.starts_at, around.event_name, around.event_type
        ) AS choice
    FROM core.subway_event_hour AS around
    JOIN neighbours ON neighbours.subway_station_key = around.station_key
)
SELECT station_key, hour_start, event_name, event_type, events
FROM ranked
WHERE choice = 1;
