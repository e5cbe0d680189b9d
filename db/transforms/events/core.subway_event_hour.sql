-- One row per subway station, kept event there, and hour around the event. When was its crowd coming or going?
CREATE VIEW core.subway_event_hour AS
SELECT
    station.station_key, around.hour_start,
    listed.load_id, listed.line_number, listed.event_name, listed.event_type, listed.starts_at, listed.ends_at,
    listed.timing, listed.expected_attendance
FROM core.city_event AS listed
JOIN core.city_event_hour AS around ON around.load_id = listed.load_id AND around.line_number = listed.line_number
JOIN core.subway_station AS station ON station.station_id = listed.station_id;
