-- One row per station in service in the newest snapshot, and each of the three whole hours after it.
-- How likely is the station to be empty, or full?
-- A basis is model, or persistence while the model has not predicted from this very snapshot. Persistence says that
-- the station stays as it is, so it is 0 or 1. A probability is NULL where the feed does not give the count.
CREATE VIEW answers.bike_station_risk AS
WITH forecasts AS (
    SELECT model, entity COLLATE Latin1_General_BIN2 AS entity, predicted_for, predicted, conditions
    FROM ml.newest_forecast
    WHERE model IN ('bike-empty', 'bike-full')
)
SELECT
    coming.hour_at AS predicted_for,
    coming.feed_station_id,
    CASE WHEN coming.bikes IS NOT NULL THEN COALESCE(emptying.predicted, coming.was_empty) END AS empty_probability,
    CASE WHEN coming.docks IS NOT NULL THEN COALESCE(filling.predicted, coming.was_full) END AS full_probability,
    coming.hours_ahead,
    station.station_name,
    station.latitude,
    station.longitude,
    coming.bikes AS bikes_available,
    coming.docks AS docks_available,
    station.capacity,
    coming.origin_utc AS snapshot_utc,
    CASE WHEN emptying.predicted IS NULL THEN 'persistence' ELSE 'model' END AS empty_basis,
    CASE WHEN filling.predicted IS NULL THEN 'persistence' ELSE 'model' END AS full_basis
FROM features.dock_risk AS coming
JOIN core.dock_station AS station ON station.feed_station_id = coming.feed_station_id
LEFT JOIN forecasts AS emptying
    ON emptying.model = 'bike-empty'
    AND emptying.entity = coming.feed_station_id
    AND emptying.predicted_for = coming.hour_at
    AND emptying.conditions = coming.origin_name
LEFT JOIN forecasts AS filling
    ON filling.model = 'bike-full'
    AND filling.entity = coming.feed_station_id
    AND filling.predicted_for = coming.hour_at
    AND filling.conditions = coming.origin_name
WHERE coming.is_ahead = 1;
