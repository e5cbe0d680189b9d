-- One row per weather line that is a reading. In which period of an hour or less did its amounts fall?
CREATE VIEW work.weather_period AS
WITH lines AS (
    SELECT
        load_id, line_number, observed_at, edition, precedence, is_forecast, precipitation_mm, rain_mm, snowfall_cm,
        DATEDIFF(
            minute,
            LAG(observed_at) OVER (PARTITION BY load_id ORDER BY observed_at, line_number),
            observed_at) AS gap_minutes,
        LAG(line_number) OVER (PARTITION BY load_id ORDER BY observed_at, line_number) AS earlier_line
    FROM work.weather_line
    WHERE is_summary = 0
),
gaps AS (
    SELECT
        load_id,
        gap_minutes,
        ROW_NUMBER() OVER (PARTITION BY load_id ORDER BY COUNT(*) DESC, gap_minutes DESC) AS commonness
    FROM lines
    WHERE gap_minutes > 0 AND edition <> 'noaa'
    GROUP BY load_id, gap_minutes
),
directions AS (
    SELECT load_id, IIF(SUM(IIF(earlier_line > line_number, -1, 1)) > 0, 1, -1) AS direction
    FROM lines
    WHERE earlier_line IS NOT NULL
    GROUP BY load_id
),
-- A file's period is its commonest gap between lines if that divides an hour, and is otherwise an hour.
measured AS (
    SELECT
        lines.*,
        IIF(gaps.gap_minutes IN (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30), gaps.gap_minutes, 60) AS period_minutes,
        ROW_NUMBER() OVER (
            PARTITION BY lines.load_id, lines.observed_at
            ORDER BY lines.line_number * directions.direction) AS occurrence,
        COUNT(*) OVER (PARTITION BY lines.load_id, lines.observed_at) AS occurrences
    FROM lines
    LEFT JOIN gaps ON gaps.load_id = lines.load_id AND gaps.commonness = 1
    LEFT JOIN directions ON directions.load_id = lines.load_id
),
-- Open-Meteo's time is the end of the period. On the wall clock, going back from it may cross a change of the clocks.
placed AS (
    SELECT
        measured.*,
        DATEADD(
            minute,
            CASE
                WHEN measured.edition <> 'open_meteo' THEN 0
                -- In spring 01:59 is followed by 03:00, unless the file has a line for the hour that was skipped.
                WHEN skipped.hour_start IS NOT NULL AND COALESCE(measured.gap_minutes, 120) > 60
                    THEN -60 - measured.period_minutes
                -- In autumn the second 01:00 ends the first. A file that starts with a lone 01:00 has the second.
                WHEN repeated.hour_start IS NOT NULL
                    AND (measured.occurrence > 1 OR (measured.occurrences = 1 AND measured.earlier_line IS NULL))
                    THEN 60 - measured.period_minutes
                ELSE -measured.period_minutes
            END,
            measured.observed_at) AS period_start
    FROM measured
    LEFT JOIN core.calendar_hour AS skipped
        ON skipped.is_skipped = 1 AND DATEADD(hour, 1, skipped.hour_start) = measured.observed_at
    LEFT JOIN core.calendar_hour AS repeated
        ON repeated.is_repeated = 1 AND repeated.hour_start = measured.observed_at
)
SELECT
    load_id,
    precedence,
    is_forecast,
    DATETRUNC(hour, period_start) AS hour_start,
    period_minutes,
    DATEPART(minute, period_start) / NULLIF(period_minutes, 0) AS period_number,
    precipitation_mm,
    rain_mm,
    snowfall_cm
FROM placed;
