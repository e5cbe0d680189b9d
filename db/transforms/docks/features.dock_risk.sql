-- One row per station and whole hour, over the newest 28 recorded days and the three hours after the newest snapshot.
-- Will the station be empty, or full? Every feature was known at origin_utc, lead_minutes before the hour.
-- The targets come from the snapshot nearest the hour, if it is within 15 minutes and has the station in service.
-- minutes_empty and minutes_full are -1 for a station that is not so.
CREATE VIEW features.dock_risk AS
SELECT
    station.feed_station_id,
    hours.hour_at,
    feature.is_ahead,
    feature.hours_ahead,
    feature.origin_utc,
    CONCAT('snapshot of ', CONVERT(varchar(19), feature.origin_utc, 120), ' UTC') AS origin_name,
    CASE WHEN feature.is_ahead = 0 THEN outcome.is_empty END AS is_empty,
    CASE WHEN feature.is_ahead = 0 THEN outcome.is_full END AS is_full,
    CAST(DATEDIFF(second, feature.origin_utc, hours.hour_utc) AS float) / 60 AS lead_minutes,
    DATEPART(hour, hours.hour_at) AS hour_of_day,
    hours.is_day_off,
    station.latitude,
    station.longitude,
    feature.was_empty,
    feature.was_full,
    feature.bikes,
    feature.docks,
    feature.ebikes,
    feature.bikes - feature.ebikes AS classic_bikes,
    feature.bikes_disabled,
    CAST(feature.bikes AS float) / NULLIF(feature.bikes + feature.docks, 0) AS bike_share,
    feature.change_15_minutes,
    feature.change_1_hour,
    feature.change_3_hours,
    feature.minutes_empty,
    feature.minutes_full,
    feature.day_empty_share,
    feature.day_full_share,
    feature.day_bikes,
    feature.day_movement,
    feature.usual_flow,
    feature.like_day_flow,
    feature.usual_movement,
    feature.usual_bikes,
    feature.usual_docks,
    feature.usual_empty_share,
    feature.usual_full_share,
    feature.bikes + COALESCE((feature.usual_flow + feature.like_day_flow) / 2, 0) AS expected_bikes,
    feature.docks - COALESCE((feature.usual_flow + feature.like_day_flow) / 2, 0) AS expected_docks
FROM work.dock_feature AS feature
JOIN work.dock_hour AS hours ON hours.hour_number = feature.hour_number
JOIN core.dock_station AS station ON station.feed_station_key = feature.feed_station_key
LEFT JOIN work.dock_hour_state AS outcome
    ON outcome.hour_number = feature.hour_number AND outcome.feed_station_key = feature.feed_station_key;
