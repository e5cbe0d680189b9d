-- One row per station and hour, with history that is a week old or more. How many bikes will leave?
-- The demand is NULL for an hour that no file covers, and for the hours to be forecast after the data ends.
CREATE VIEW features.bike_week_ahead AS
WITH history AS (
    SELECT
        station_key,
        hour_start,
        demand,

        -- A row is an hour, and a week is 168 rows. A level is the mean over whole weeks that ended a week ago.
        LAG(demand, 168) OVER (PARTITION BY station_key ORDER BY hour_start) AS week_before,
        AVG(CAST(demand AS float)) OVER (
            PARTITION BY station_key
            ORDER BY hour_start ROWS BETWEEN 335 PRECEDING AND 168 PRECEDING
        ) AS level_1_week,
        AVG(CAST(demand AS float)) OVER (
            PARTITION BY station_key
            ORDER BY hour_start ROWS BETWEEN 839 PRECEDING AND 168 PRECEDING
        ) AS level_4_weeks,
        AVG(CAST(demand AS float)) OVER (
            PARTITION BY station_key
            ORDER BY hour_start ROWS BETWEEN 2183 PRECEDING AND 168 PRECEDING
        ) AS level_12_weeks,

        -- These windows are over the same hour of the week, so a row is a week.
        AVG(CAST(demand AS float)) OVER (
            PARTITION BY station_key, hour_of_day, day_of_week
            ORDER BY hour_start ROWS BETWEEN 4 PRECEDING AND 1 PRECEDING
        ) AS usual_4_weeks,
        AVG(CAST(demand AS float)) OVER (
            PARTITION BY station_key, hour_of_day, day_of_week
            ORDER BY hour_start ROWS BETWEEN 12 PRECEDING AND 1 PRECEDING
        ) AS usual_12_weeks,

        -- This is the mean for the same hour on days of the same kind, over the four weeks that ended a week ago.
        -- A row is a day, and a week is two weekend days or five others.
        CASE
            WHEN is_weekend = 1
            THEN AVG(CAST(demand AS float)) OVER (
                PARTITION BY station_key, hour_of_day, is_weekend
                ORDER BY hour_start ROWS BETWEEN 9 PRECEDING AND 2 PRECEDING
            )
            ELSE AVG(CAST(demand AS float)) OVER (
                PARTITION BY station_key, hour_of_day, is_weekend
                ORDER BY hour_start ROWS BETWEEN 24 PRECEDING AND 5 PRECEDING
            )
        END AS usual_like_days,

        -- This is the same over twelve weeks.
        CASE
            WHEN is_weekend = 1
            THEN AVG(CAST(demand AS float)) OVER (
                PARTITION BY station_key, hour_of_day, is_weekend
                ORDER BY hour_start ROWS BETWEEN 25 PRECEDING AND 2 PRECEDING
            )
            ELSE AVG(CAST(demand AS float)) OVER (
                PARTITION BY station_key, hour_of_day, is_weekend
                ORDER BY hour_start ROWS BETWEEN 64 PRECEDING AND 5 PRECEDING
            )
        END AS usual_like_days_12_weeks
    FROM features.bike_station_clock
    WHERE is_arrivals = 0
),
-- A shape is how the hour compares with the station's level over the same weeks: 2 is twice as busy as a mean hour.
-- Adding 0.05 to a level prevents a division by zero at a station with no trips.
shapes AS (
    SELECT
        history.*,
        usual_like_days / (level_4_weeks + 0.05e0) AS recent_shape,
        usual_like_days_12_weeks / (level_12_weeks + 0.05e0) AS long_shape,
        usual_12_weeks / (level_12_weeks + 0.05e0) AS weekday_shape,
        (level_1_week + 2 * level_4_weeks) / 3 + 0.05e0 AS blended_level
    FROM history
),
-- Four weeks of one hour are mostly noise, so three shapes are blended. The one with the most days weighs the most.
blended AS (
    SELECT
        shapes.*,
        0.3e0 * recent_shape + 0.45e0 * long_shape + 0.25e0 * weekday_shape AS shape
    FROM shapes
)
SELECT
    station.station_label AS station_name,
    history.hour_start,
    history.demand,
    CASE WHEN history.hour_start >= forecast.origin THEN 1 ELSE 0 END AS is_coming,

    COALESCE(
        CAST(history.week_before AS float),
        history.usual_4_weeks,
        history.usual_like_days,
        history.level_12_weeks,
        0
    ) AS baseline_last_week,
    COALESCE(history.usual_4_weeks, history.usual_like_days, history.level_12_weeks, 0) AS baseline_four_weeks,

    calendar.hour_of_day,
    calendar.day_of_week,
    calendar.day_of_year,
    calendar.is_weekend,
    calendar.is_holiday,
    calendar.is_lockdown,

    weather.temperature_c,
    weather.precipitation_mm,
    weather.wind_kmh,
    weather.precipitation_around_mm,
    weather.precipitation_that_day_mm,
    weather.warmer_than_lately_c,

    history.week_before,
    history.level_1_week,
    history.level_4_weeks,
    history.usual_4_weeks,
    history.usual_12_weeks,
    history.usual_like_days,

    (history.level_1_week + 0.05e0) / (history.level_4_weeks + 0.05e0) AS trend,

    -- This takes how the hour compares with the station's level, averaged over two windows, at last week's level.
    (history.recent_shape + history.weekday_shape) / 2 * (history.level_1_week + 0.05e0) AS usual_at_last_level,

    history.shape,
    history.shape * history.level_12_weeks AS usual_at_long_level,
    -- Adding 0.1 keeps a few trips at night from looking like a change.
    (history.recent_shape + 0.1e0) / (history.long_shape + 0.1e0) AS shape_trend,
    (history.weekday_shape + 0.1e0) / (history.long_shape + 0.1e0) AS weekday_effect,

    -- The model predicts a multiple of this, so that a wet day or a colder month scales every station alike.
    -- Adding 2 keeps the quiet hours, whose multiples vary the most, from outweighing the busy ones.
    COALESCE(history.shape * history.blended_level, history.usual_like_days, 0) + 2 AS demand_scale,

    COALESCE(holidays.is_major_holiday, 0) AS is_major_holiday,
    COALESCE(holidays.days_after_holiday, 0) AS days_after_holiday,
    -- Christmas Eve is day 358, or 359 in a leap year.
    CASE WHEN calendar.day_of_year >= 358 OR calendar.day_of_year = 1 THEN 1 ELSE 0 END AS is_year_end,
    weather.normal_temperature_c,

    -- Across a gap, the model sees how far these three have changed since the history was made.
    weather.normal_day_temperature_c,
    weather.daylight_hours,
    CAST(calendar.is_lockdown AS int) AS lockdown,

    station.system_name,
    weather.weather_source
FROM blended AS history
JOIN core.bike_station AS station ON station.station_key = history.station_key
JOIN features.bike_forecast_origin AS forecast ON forecast.system_name = station.system_name
JOIN core.calendar_hour AS calendar ON calendar.hour_start = history.hour_start
LEFT JOIN features.bike_holiday AS holidays ON holidays.calendar_on = calendar.calendar_on
LEFT JOIN features.weather_expected AS weather ON weather.hour_start = history.hour_start;
