-- One row per whole day, for the system and for each station, from the newest scoring of subway-week-ahead.
-- How many riders are coming each day, and within which 90% interval?
-- The system's row has is_total = 1 and no station. Each row's interval is its own, so bounds must not be summed.
CREATE VIEW answers.subway_forecast_by_day AS
SELECT
    forecast.is_total,
    station.station_id,
    station.station_name,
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
LEFT JOIN core.subway_station_label AS station ON station.station_id = forecast.entity AND forecast.is_total = 0
WHERE forecast.model = 'subway-week-ahead' AND (forecast.is_total = 1 OR station.station_id IS NOT NULL);
