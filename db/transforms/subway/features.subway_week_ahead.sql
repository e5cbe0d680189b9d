-- One row per station and hour, with history that is a week old or more. How many people will enter?
-- The ridership is NULL for an hour that no file covers, and for the hours to be forecast after the data ends:
-- 168 of them, or as many more as ml.forecast_scope asks for.
CREATE VIEW features.subway_week_ahead AS
WITH clock AS (
    SELECT
        hourly.*,
        CASE WHEN listed.station_key IS NULL THEN 0 ELSE 1 END AS is_around_event,
        COALESCE(listed.is_crowd_leaving, 0) AS is_crowd_leaving,
        COALESCE(listed.event_minutes_left, 0) AS event_minutes_left
    FROM features.subway_station_clock AS hourly
    LEFT JOIN features.subway_event AS listed
        ON listed.station_key = hourly.station_key AND listed.hour_start = hourly.hour_start
),
history AS (
    SELECT
        station_key,
        hour_start,
        hours_ahead,
        ridership,
        is_around_event,
        is_crowd_leaving,
        event_minutes_left,
        -- A row is an hour, and a week is 168 rows. A level is the mean over whole weeks that ended a week ago.
        LAG(ridership, 168) OVER (PARTITION BY station_key, spell_on ORDER BY hour_start) AS week_before,
        AVG(CAST(ridership AS float)) OVER (
            PARTITION BY station_key, spell_on
            ORDER BY hour_start ROWS BETWEEN 335 PRECEDING AND 168 PRECEDING
        ) AS level_1_week,
        AVG(CAST(ridership AS float)) OVER (
            PARTITION BY station_key, spell_on
            ORDER BY hour_start ROWS BETWEEN 839 PRECEDING AND 168 PRECEDING
        ) AS level_4_weeks,

        -- This is the mean for the same hour of the week, so a row is a week.
        AVG(CAST(ridership AS float)) OVER (
            PARTITION BY station_key, spell_on, hour_of_day, day_of_week
            ORDER BY hour_start ROWS BETWEEN 4 PRECEDING AND 1 PRECEDING
        ) AS usual_4_weeks,

        -- This mean leaves out holidays, which would drag it down.
        AVG(CASE WHEN is_holiday = 0 THEN CAST(ridership AS float) END) OVER (
            PARTITION BY station_key, spell_on, hour_of_day, day_of_week
            ORDER BY hour_start ROWS BETWEEN 8 PRECEDING AND 1 PRECEDING
        ) AS ordinary_8_weeks,

        -- This is the share of those weeks in which a crowd raised the mean.
        AVG(CAST(is_crowd_leaving AS float)) OVER (
            PARTITION BY station_key, spell_on, hour_of_day, day_of_week
            ORDER BY hour_start ROWS BETWEEN 8 PRECEDING AND 1 PRECEDING
        ) AS usual_crowd_share,

        -- A holiday is like a weekend (days 6 and 7), so this is the mean for the same hour at weekends.
        -- A row is a day, and the window is the 28 days that ended a week ago.
        AVG(CASE WHEN day_of_week >= 6 THEN CAST(ridership AS float) END) OVER (
            PARTITION BY station_key, spell_on, hour_of_day
            ORDER BY hour_start ROWS BETWEEN 34 PRECEDING AND 7 PRECEDING
        ) AS weekend_4_weeks
    FROM clock
),
-- The model predicts a multiple of the yardstick, so that what it learns at one station holds at another.
-- The yardstick is the usual ridership, plus a quarter of the station's level and 1 to keep it off zero at night.
-- A station with no history is given a level of 1,000 riders an hour.
scaled AS (
    SELECT
        history.*,
        COALESCE(ordinary_8_weeks, usual_4_weeks, level_4_weeks, 0)
            + COALESCE(level_4_weeks, 1000) / 4
            + 1 AS yardstick
    FROM history
)
SELECT
    station.station_id,
    scaled.hour_start,
    scaled.ridership,
    CASE WHEN scaled.hours_ahead > 0 THEN 1 ELSE 0 END AS is_coming,

    COALESCE(CAST(scaled.week_before AS float), scaled.usual_4_weeks, scaled.level_4_weeks, 0)
        AS baseline_last_week,
    COALESCE(scaled.usual_4_weeks, scaled.level_4_weeks, 0) AS baseline_four_weeks,

    calendar.hour_of_day,
    calendar.day_of_week,
    calendar.is_holiday,
    yesterday.is_holiday AS is_after_holiday,
    tomorrow.is_holiday AS is_before_holiday,

    weather.temperature_c,
    weather.precipitation_mm,
    weather.precipitation_that_day_mm,
    weather.warmer_than_lately_c,

    scaled.yardstick,
    scaled.week_before / NULLIF(scaled.yardstick, 0) AS week_before_ratio,
    scaled.usual_4_weeks / NULLIF(scaled.yardstick, 0) AS usual_4_weeks_ratio,
    CASE
        WHEN calendar.is_holiday = 1 THEN scaled.weekend_4_weeks
        ELSE scaled.ordinary_8_weeks
    END / NULLIF(scaled.yardstick, 0) AS like_days_ratio,
    (scaled.level_1_week + 1) / (scaled.level_4_weeks + 1) AS trend,

    -- These are the two parts of like_days_ratio. Neither depends on whether the row's own day is a holiday, so they
    -- can stand for a later week when the model crosses a gap.
    scaled.ordinary_8_weeks / NULLIF(scaled.yardstick, 0) AS ordinary_ratio,
    scaled.weekend_4_weeks / NULLIF(scaled.yardstick, 0) AS weekend_ratio,

    -- With no usual ridership the yardstick is a guess, and the row's multiple of it would swamp all the others.
    -- So the model does not learn from such a row, nor from a later row that takes its history from it.
    CASE WHEN scaled.ordinary_8_weeks IS NULL AND scaled.usual_4_weeks IS NULL THEN 1 ELSE 0 END AS is_new,

    CAST(COALESCE(weather.weather_source, 'normal') AS varchar(8)) AS weather_source,
    COALESCE(weather.temperature_c, normals.normal_temperature_c) AS expected_temperature_c,
    normals.normal_day_temperature_c,
    normals.daylight_hours,

    scaled.is_around_event,
    scaled.is_crowd_leaving,
    scaled.event_minutes_left,
    scaled.usual_crowd_share
FROM scaled
JOIN core.subway_station AS station ON station.station_key = scaled.station_key
JOIN core.calendar_hour AS calendar ON calendar.hour_start = scaled.hour_start
JOIN core.weather_normal AS normals ON normals.hour_start = scaled.hour_start
LEFT JOIN core.calendar_hour AS yesterday ON yesterday.hour_start = DATEADD(day, -1, scaled.hour_start)
LEFT JOIN core.calendar_hour AS tomorrow ON tomorrow.hour_start = DATEADD(day, 1, scaled.hour_start)
LEFT JOIN features.weather_outlook AS weather ON weather.hour_start = scaled.hour_start;
