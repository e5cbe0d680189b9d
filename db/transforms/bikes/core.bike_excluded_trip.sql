-- One row per trip that starts outside the area or breaks a rule of core.bike_rule. Which trips were excluded, and why?
CREATE VIEW core.bike_excluded_trip AS
SELECT
    left_out.outcome AS exclusion,
    left_out.measured,
    line.started_at,
    line.ended_at,
    line.start_station_name,
    line.end_station_name,
    line.ride_id,
    line.bike_id,
    line.is_member,
    file_load.file_name,
    left_out.load_id,
    left_out.line_number
FROM core.bike_line_left_out AS left_out
JOIN core.bike_line AS line ON line.load_id = left_out.load_id AND line.line_number = left_out.line_number
JOIN meta.file_load AS file_load ON file_load.load_id = left_out.load_id
WHERE left_out.outcome <> 'duplicate';
