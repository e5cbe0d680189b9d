-- One row per event. What was on, and how many more people than usual entered its subway station?
-- The riders are those of the hours held, from two hours before the event until two hours after it.
-- The usual riders are the station's mean for that year, kind of day and hour, with other events included.
CREATE VIEW answers.events AS
WITH crowds AS (
    SELECT
        around.load_id,
        around.line_number,
        COUNT_BIG(*) AS hours,
        SUM(scored.ridership) AS ridership,
        SUM(scored.mean_ridership) AS usual_ridership
    FROM core.subway_event_hour AS around
    JOIN work.subway_scored_hour AS scored
        ON scored.station_key = around.station_key AND scored.hour_start = around.hour_start
    GROUP BY around.load_id, around.line_number
)
SELECT
    listed.event_id,
    listed.event_name,
    listed.event_type,
    listed.venue,
    listed.station_id,
    station.station_name,
    DATETRUNC(month, listed.event_on) AS month_start,
    listed.event_on,
    listed.starts_at,
    listed.ends_at,
    listed.timing,
    listed.expected_attendance,
    COALESCE(crowds.hours, 0) AS hours,
    crowds.ridership,
    crowds.usual_ridership,
    crowds.ridership - crowds.usual_ridership AS extra_ridership,
    listed.listed_by
FROM core.city_event AS listed
LEFT JOIN core.subway_station AS station ON station.station_id = listed.station_id
LEFT JOIN crowds ON crowds.load_id = listed.load_id AND crowds.line_number = listed.line_number
WHERE listed.exclusion IS NULL;
