-- One row per direction, station and hour, with all that is known as the hour begins.
-- How many bikes will leave, or arrive?
-- The demand is NULL for an hour that no file covers, and for the coming hour.
-- Every column but the weather comes from the calendar or from earlier hours.
CREATE VIEW features.bike_next_hour AS
SELECT
    history.is_arrivals,
    station.station_label AS station_name,
    history.hour_start,
    history.demand,
    CASE WHEN history.hour_start = forecast.origin THEN 1 ELSE 0 END AS is_coming,

    -- A baseline must answer for every row, so it falls back on shorter history, and on zero in a station's first hour.
    COALESCE(CAST(history.week_before AS float), history.usual_4_weeks, history.usual_20_days, history.mean_24_hours, 0)
        AS baseline_last_week,
    COALESCE(history.usual_4_weeks, history.usual_20_days, history.mean_24_hours, 0) AS baseline_four_weeks,

    calendar.hour_of_day,
    -- A part of the day is six hours long.
    calendar.hour_of_day / 6 AS part_of_day,
    calendar.day_of_week,
    calendar.is_weekend,
    calendar.is_holiday,
    calendar.is_lockdown,

    weather.temperature_c,
    weather.precipitation_mm,
    weather.wind_kmh,
    weather.temperature_c * CAST(calendar.is_weekend AS int) AS weekend_temperature_c,
    weather.precipitation_mm * CAST(calendar.is_weekend AS int) AS weekend_precipitation_mm,

    history.hour_before,
    history.two_hours_before,
    history.day_before,
    history.week_before,
    history.mean_6_hours,
    history.mean_24_hours,
    history.opposite_hour_before,
    history.surplus_6_hours,
    history.surplus_24_hours,
    history.surprise_1_hour,
    history.surprise_5_days,
    history.opposite_surprise_1_hour,
    history.opposite_surprise_12_hours,

    history.usual_4_weeks,
    history.usual_12_weeks,
    history.usual_5_days,
    history.usual_20_days,

    system_history.system_usual,
    system_history.system_hour_before,
    system_history.system_under_way,
    system_history.pace_1_hour,
    system_history.pace_3_hours,
    system_history.pace_24_hours,

    -- Decision trees learn products badly, so the usual demand is multiplied by each pace here.
    history.usual_20_days * system_history.pace_1_hour AS usual_at_1_hour_pace,
    history.usual_20_days * system_history.pace_3_hours AS usual_at_3_hour_pace,
    -- The blend weights the 20-day mean three times as much as each other mean.
    -- The power of 0.3 is a slightly damped geometric mean of the three paces.
    (3 * history.usual_20_days + history.usual_12_weeks + history.usual_5_days) / 5
        * POWER(system_history.pace_1_hour * system_history.pace_3_hours * system_history.pace_24_hours, 0.3e0)
            AS usual_at_blended_pace
FROM features.bike_station_history AS history
JOIN core.bike_station AS station ON station.station_key = history.station_key
JOIN features.bike_forecast_origin AS forecast
    ON forecast.system_name = station.system_name AND forecast.origin >= history.hour_start
JOIN core.calendar_hour AS calendar ON calendar.hour_start = history.hour_start
LEFT JOIN features.weather_hour AS weather ON weather.hour_start = history.hour_start
LEFT JOIN features.bike_system_history AS system_history
    ON system_history.is_arrivals = history.is_arrivals
    AND system_history.system_name = station.system_name
    AND system_history.hour_start = history.hour_start;
