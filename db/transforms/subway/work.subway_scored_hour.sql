-- One row per station and hour. How far is its ridership from the station's mean for that year, kind of day and hour?
CREATE VIEW work.subway_scored_hour AS
WITH totals AS (
    SELECT
        station_key,
        YEAR(month_start) AS calendar_year,
        is_day_off,
        hour_of_day,
        SUM(hours) AS hours,
        CAST(SUM(ridership) AS float) AS ridership,
        SUM(squared_ridership) AS squared_ridership
    FROM core.subway_station_profile
    GROUP BY station_key, YEAR(month_start), is_day_off, hour_of_day
),
-- The slot packs the station, year, kind of day and hour into one number, so that the join has a single key.
-- Given four keys, an engine may first pair every station with every hour of the calendar.
-- The year takes four digits, and the 48 hours of the two kinds of day take the last two.
usual AS (
    SELECT
        CAST(station_key AS bigint) * 1000000
            + calendar_year * 100
            + CAST(is_day_off AS int) * 24
            + hour_of_day AS slot,
        ridership / NULLIF(hours, 0) AS mean_ridership,
        -- This is the sample standard deviation, from the sums. It is NULL where the hours never vary.
        SQRT(NULLIF(ABS(hours * squared_ridership - ridership * ridership), 0) / NULLIF(hours * (hours - 1), 0))
            AS deviation
    FROM totals
)
SELECT
    counted.station_key,
    counted.hour_start,
    counted.ridership,
    usual.mean_ridership,
    (counted.ridership - usual.mean_ridership) / NULLIF(usual.deviation, 0) AS z_score
FROM core.subway_station_hour AS counted
JOIN core.subway_calendar AS calendar ON calendar.hour_start = counted.hour_start
JOIN usual
    ON usual.slot = CAST(counted.station_key AS bigint) * 1000000
        + calendar.calendar_year * 100
        + CAST(calendar.is_day_off AS int) * 24
        + calendar.hour_of_day;
