-- A summary behind the subway answers disagrees with the ridership of a month. Run `warehouse transform --full`.
-- Title: Subway summaries that do not add up
-- Severity: blocks
WITH totals AS (
    SELECT
        'core.subway_ridership' AS summary,
        CAST(hour_start AS date) AS calendar_on,
        SUM(ridership) AS ridership
    FROM core.subway_ridership
    GROUP BY hour_start
    UNION ALL
    SELECT 'core.subway_station_hour', CAST(hour_start AS date), SUM(ridership)
    FROM core.subway_station_hour
    GROUP BY hour_start
    UNION ALL
    SELECT 'core.subway_system_hour', CAST(hour_start AS date), ridership
    FROM core.subway_system_hour
    UNION ALL
    SELECT 'core.subway_borough_hour', CAST(hour_start AS date), SUM(ridership)
    FROM core.subway_borough_hour
    GROUP BY hour_start
    UNION ALL
    SELECT 'core.subway_station_day', calendar_on, SUM(ridership)
    FROM core.subway_station_day
    GROUP BY calendar_on
    UNION ALL SELECT 'core.subway_fare_day', calendar_on, ridership FROM core.subway_fare_day
    UNION ALL
    SELECT 'core.subway_station_profile', month_start, SUM(ridership)
    FROM core.subway_station_profile
    GROUP BY month_start
    UNION ALL
    -- The summaries of hours leave out daily totals, so those are added to each here.
    SELECT hourly.summary, days.calendar_on, SUM(days.ridership)
    FROM core.subway_station_day AS days
    CROSS JOIN (VALUES
        ('core.subway_station_hour'), ('core.subway_system_hour'),
        ('core.subway_borough_hour'), ('core.subway_station_profile')
    ) AS hourly (summary)
    WHERE days.is_daily_total = 1
    GROUP BY hourly.summary, days.calendar_on
),
months AS (
    SELECT summary, EOMONTH(calendar_on) AS month_end, SUM(ridership) AS ridership
    FROM totals
    GROUP BY summary, EOMONTH(calendar_on)
)
SELECT
    month_end,
    MIN(ridership) AS least_ridership,
    MAX(ridership) AS most_ridership,
    COUNT(*) AS summaries_of_seven
FROM months
GROUP BY month_end
-- All seven tables above must have the month, with the same ridership.
HAVING MIN(ridership) <> MAX(ridership) OR COUNT(*) <> 7;
