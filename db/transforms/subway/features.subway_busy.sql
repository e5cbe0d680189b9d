-- One row per station and hour, with all that is known a day ahead.
-- Will its ridership be above the station's median for that four-hour band of the day?
-- is_busy is NULL for an hour that no file covers, and where the first four fifths of the period give no median.
CREATE VIEW features.subway_busy AS
SELECT
    station.station_id,
    history.hour_start,
    history.is_busy,
    CASE WHEN history.hours_ahead > 0 AND history.median_ridership IS NOT NULL THEN 1 ELSE 0 END AS is_ahead,

    -- A baseline must answer for every row, so it falls back on days of the same kind, and then on an even chance.
    COALESCE(history.share_all_weeks, history.share_20_days, 0.5e0) AS baseline_past_share,

    history.median_ridership,

    calendar.hour_of_day,
    -- A band is four hours long.
    calendar.hour_of_day % 4 AS hour_of_band,
    calendar.day_of_week,
    calendar.is_weekend,
    calendar.is_holiday,
    calendar.is_day_off,
    calendar.is_peak,
    yesterday.is_holiday AS is_after_holiday,
    tomorrow.is_holiday AS is_before_holiday,

    weather.temperature_c,
    weather.apparent_temperature_c,
    COALESCE(weather.rain_mm, weather.precipitation_mm) AS rain_mm,
    weather.snowfall_cm,

    history.share_all_weeks,
    history.share_6_weeks,
    history.share_20_days,
    history.pace_3_hours,
    history.pace_24_hours,

    -- Counts are divided by the median, so that what is learned at one station holds at another.
    -- Adding 1 to both sides prevents a division by zero.
    (history.day_before + 1) / (history.median_ridership + 1) AS day_before_ratio,
    (history.like_day_before + 1) / (history.median_ridership + 1) AS like_day_before_ratio,
    (history.week_before + 1) / (history.median_ridership + 1) AS week_before_ratio,
    (history.two_weeks_before + 1) / (history.median_ridership + 1) AS two_weeks_before_ratio,
    (history.usual_5_days + 1) / (history.median_ridership + 1) AS usual_5_days_ratio,
    (history.usual_4_weeks + 1) / (history.median_ridership + 1) AS usual_4_weeks_ratio,
    (history.usual_12_weeks + 1) / (history.median_ridership + 1) AS usual_12_weeks_ratio,
    (history.usual_4_weeks * history.pace_24_hours + 1) / (history.median_ridership + 1) AS usual_at_pace_ratio
FROM features.subway_station_history AS history
JOIN core.subway_station AS station ON station.station_key = history.station_key
JOIN core.subway_calendar AS calendar ON calendar.hour_start = history.hour_start
LEFT JOIN core.calendar_hour AS yesterday ON yesterday.hour_start = DATEADD(day, -1, history.hour_start)
LEFT JOIN core.calendar_hour AS tomorrow ON tomorrow.hour_start = DATEADD(day, 1, history.hour_start)
LEFT JOIN features.weather_hour AS weather ON weather.hour_start = history.hour_start
-- The model looks no more than a day past the end of the data.
WHERE history.hours_ahead <= 24;
