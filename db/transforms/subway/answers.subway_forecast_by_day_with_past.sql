-- One row per station and whole day, in the newest forecast of subway-week-ahead or in the four weeks before it.
-- How do the coming days compare with those that have just passed?
CREATE VIEW answers.subway_forecast_by_day_with_past AS
SELECT
    station.station_id,
    station.station_name,
    forecast.entity_place AS station_place,
    forecast.calendar_on,
    forecast.actual,
    forecast.predicted,
    forecast.lower_bound,
    forecast.upper_bound,
    forecast.as_of,
    forecast.holiday_name,
    forecast.weather_source
FROM answers.forecast_by_day_with_past AS forecast
JOIN core.subway_station_label AS station ON station.station_id = forecast.entity
WHERE forecast.model = 'subway-week-ahead' AND forecast.is_total = 0;
