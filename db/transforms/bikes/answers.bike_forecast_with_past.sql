-- One row per station and hour, in the newest forecast of bike-week-ahead or in the four weeks before it.
-- How do the coming hours compare with those that have just passed?
CREATE VIEW answers.bike_forecast_with_past AS
SELECT
    station.system_name,
    station.station_label AS station_name,
    forecast.entity_place AS station_place,
    forecast.time_at,
    forecast.actual,
    forecast.predicted,
    forecast.lower_bound,
    forecast.upper_bound,
    forecast.as_of,
    forecast.period_name,
    forecast.days_back,
    forecast.holiday_name
FROM answers.forecast_with_past AS forecast
JOIN core.bike_station AS station ON station.station_label = forecast.entity
WHERE forecast.model = 'bike-week-ahead';
