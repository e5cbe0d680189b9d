-- One row per station and hour, in the newest forecast of subway-week-ahead or in the four weeks before it.
-- How do the coming hours compare with those that have just passed? answers.forecast_with_past explains the columns.
CREATE VIEW answers.subway_forecast_with_past AS
SELECT
    station.station_id,
    station.station_name,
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
JOIN core.subway_station_label AS station ON station.station_id = forecast.entity
WHERE forecast.model = 'subway-week-ahead';
