-- One row per whole day and system or station, from the newest scoring of bike-week-ahead.
-- How many bikes will leave each day, and within which 90% interval?
-- A system's row has is_total = 1 and no station. Each row's interval is its own, so bounds must not be summed.
CREATE VIEW answers.bike_forecast_by_day AS
SELECT
    forecast.is_total,
    CASE WHEN forecast.is_total = 1 THEN forecast.entity ELSE station.system_name END AS system_name,
    station.station_id,
    CASE WHEN forecast.is_total = 0 THEN forecast.entity END AS station_name,
    CASE WHEN forecast.is_total = 0 THEN forecast.entity_place END AS station_place,
    forecast.calendar_on,
    forecast.weekday_name,
    forecast.is_holiday,
    forecast.holiday_name,
    forecast.predicted,
    forecast.lower_bound,
    forecast.upper_bound,
    forecast.lead_hours,
    forecast.as_of,
    forecast.weather_source
FROM answers.forecast_by_day AS forecast
LEFT JOIN core.bike_station AS station ON station.station_label = forecast.entity AND forecast.is_total = 0
WHERE forecast.model = 'bike-week-ahead';
