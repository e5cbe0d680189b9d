-- One row per unusual hour at a station. When was it packed, or empty?
-- An hour is unusual when it is over 4 standard deviations from the station's mean for that year, kind of day and hour.
-- The event is the largest of those at the station within two hours.
CREATE VIEW answers.subway_unusual_hours AS
SELECT
    station.station_id,
    station.station_name,
    scored.hour_start,
    scored.ridership,
    scored.mean_ridership,
    scored.z_score,
    nearby.event_name,
    nearby.event_type,
    COALESCE(nearby.events, 0) AS events
FROM work.subway_scored_hour AS scored
JOIN core.subway_station AS station ON station.station_key = scored.station_key
LEFT JOIN work.subway_main_event AS nearby
    ON nearby.station_key = scored.station_key AND nearby.hour_start = scored.hour_start
WHERE ABS(scored.z_score) > 4;
