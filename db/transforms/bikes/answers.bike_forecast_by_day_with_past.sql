-- One row per station and whole day, in the newest forecast of bike-week-ahead or in the four weeks before it.
-- How do the coming days compare with those that have just passed?
CREATE VIEW answers.bike_forecast_by_day_with_past AS
SELECT
    station.system_name,
    station.station_label AS station_name,
    forecast.entity_place AS station_place,
    forecast.calendar_on,
    forecast.actual,
    forecast.predicted,
    forecast.lower_bound,
    forecast.upper_bound,
    forecast.as_of,
    forecast.holiday_name
FROM answers.forecast_by_day_with_past AS forecast
JOIN core.bike_station AS station ON station.station_label = forecast.entity
WHERE forecast.model = 'bike-week-ahead' AND forecast.is_total = 0;
