-- A day has about twice or half the rows of the days around it. Look for a file that repeats the day or holds only part
-- of it. If the day really was so busy or so quiet, there is nothing to mend.
-- Title: Days with unusually many or few rows
-- Severity: warns
WITH with_duplicates AS (
    SELECT DISTINCT load_id
    FROM meta.load_outcome
    WHERE outcome IN ('duplicate', 'superseded') AND row_count > 0
),
-- A file with a month in its name counts only for that month, so that stray dates make no days.
daily AS (
    SELECT
        file_load.source,
        COALESCE(file_load.series, '') AS series,
        load_hour.calendar_on,
        SUM(load_hour.row_count) AS row_count,
        COUNT_BIG(DISTINCT load_hour.load_id) AS loads,
        COUNT_BIG(with_duplicates.load_id) AS hours_of_loads_with_duplicates
    FROM meta.load_hour AS load_hour
    JOIN meta.file_load AS file_load ON file_load.load_id = load_hour.load_id
    LEFT JOIN with_duplicates ON with_duplicates.load_id = load_hour.load_id
    WHERE file_load.status = 'loaded'
        -- The issues of a forecast are meant to overlap.
        AND file_load.load_id NOT IN (SELECT load_id FROM meta.forecast_load)
        -- A day's rows of a live feed depend on how often it was recorded.
        AND file_load.source NOT IN ('dock_status', 'dock_stations')
        AND (file_load.file_month IS NULL OR DATEDIFF(month, file_load.file_month, load_hour.calendar_on) = 0)
    GROUP BY file_load.source, COALESCE(file_load.series, ''), load_hour.calendar_on
),
distances AS (
    SELECT days_away, is_same_weekday
    FROM (VALUES (-14, 1), (-7, 1), (-1, 0), (1, 0), (7, 1), (14, 1)) AS distance (days_away, is_same_weekday)
),
-- Each day is offered as a neighbour to the days at those distances. Years that no calendar could shift are left out.
neighbours AS (
    SELECT
        daily.source,
        daily.series,
        DATEADD(day, distances.days_away, daily.calendar_on) AS calendar_on,
        daily.row_count,
        CASE WHEN distances.is_same_weekday = 1 THEN daily.row_count END AS weekday_row_count
    FROM daily
    CROSS JOIN distances
    WHERE YEAR(daily.calendar_on) BETWEEN 2 AND 9998
),
ranges AS (
    SELECT
        source,
        series,
        calendar_on,
        MIN(row_count) AS fewest,
        MAX(row_count) AS most,
        MIN(weekday_row_count) AS weekday_fewest,
        MAX(weekday_row_count) AS weekday_most,
        CASE
            WHEN COUNT_BIG(weekday_row_count) = 4 AND MAX(weekday_row_count) <= 1.2 * MIN(weekday_row_count) THEN 1
            ELSE 0
        END AS is_weekday_steady
    FROM neighbours
    GROUP BY source, series, calendar_on
    -- The first and last days of an extract are often partial, so a day needs both the day before and the day after.
    HAVING COUNT_BIG(*) - COUNT_BIG(weekday_row_count) = 2
),
-- Where the same weekday is steady it is the measure alone, which also finds several odd days in a row.
usual AS (
    SELECT
        source,
        series,
        calendar_on,
        CASE WHEN is_weekday_steady = 1 THEN weekday_fewest ELSE fewest END AS fewest_nearby,
        CASE WHEN is_weekday_steady = 1 THEN weekday_most ELSE most END AS most_nearby
    FROM ranges
),
-- People stay at home on holidays and in rain or snow.
quiet_days AS (
    SELECT calendar_on
    FROM core.calendar_hour
    WHERE is_holiday = 1
    UNION
    SELECT CAST(hour_start AS date)
    FROM core.weather_hour
    GROUP BY CAST(hour_start AS date)
    HAVING SUM(COALESCE(precipitation_mm, rain_mm)) >= 3 OR SUM(snowfall_cm) >= 1
),
compared AS (
    SELECT
        daily.source,
        daily.series,
        daily.calendar_on,
        daily.row_count,
        usual.fewest_nearby,
        usual.most_nearby,
        -- Files that overlap are no fault once the transform has found their duplicates.
        CASE WHEN daily.loads > 1 AND daily.hours_of_loads_with_duplicates > 0 THEN 1 ELSE 0 END AS may_be_high,
        -- A source with the same count every day, such as hourly readings, does not depend on people.
        CASE
            WHEN quiet_days.calendar_on IS NOT NULL AND usual.most_nearby > usual.fewest_nearby THEN 1
            ELSE 0
        END AS may_be_low
    FROM daily
    JOIN usual
        ON usual.calendar_on = daily.calendar_on AND usual.source = daily.source AND usual.series = daily.series
    LEFT JOIN quiet_days ON quiet_days.calendar_on = daily.calendar_on
    -- Smaller counts double and halve by chance.
    WHERE usual.fewest_nearby >= 20
)
SELECT source, NULLIF(series, '') AS series, calendar_on, row_count, fewest_nearby, most_nearby
FROM compared
WHERE (row_count >= 1.8 * most_nearby AND may_be_high = 0)
    OR (row_count <= 0.55 * fewest_nearby AND may_be_low = 0);
