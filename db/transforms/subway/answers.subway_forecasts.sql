-- One row per station and coming hour, from the newest scoring of subway-week-ahead.
-- How many riders are coming, and within which 90% interval?
-- Where stations share a name, each has its id after it.
CREATE VIEW answers.subway_forecasts AS
SELECT
    station.station_id,
    station.station_name,
    forecast.entity_place AS station_place,
    forecast.predicted_for,
    forecast.predicted,
    forecast.lower_bound,
    forecast.upper_bound,
    forecast.lead_hours,
    forecast.as_of,
    forecast.weather_source
FROM answers.forecasts AS forecast
JOIN core.subway_station_label AS station ON station.station_id = forecast.entity
WHERE forecast.model = 'subway-week-ahead';
