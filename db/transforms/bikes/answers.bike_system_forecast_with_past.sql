-- One row per system and whole day, in the newest forecast of bike-week-ahead or in the four weeks before it.
-- How do the coming days compare with those that have just passed?
CREATE VIEW answers.bike_system_forecast_with_past AS
SELECT
    entity AS system_name, -- The system: jersey_city or new_york.
    entity_place AS system_place, -- The system's rank by the sum of its forecast, highest first.
    calendar_on,
    actual,
    predicted,
    lower_bound,
    upper_bound,
    as_of,
    holiday_name,
    weather_source
FROM answers.forecast_by_day_with_past
WHERE model = 'bike-week-ahead' AND is_total = 1;
