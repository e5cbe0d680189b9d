-- One row an hour, with the flags that the subway's answers and models use. Which band is it in, and is it a peak?
CREATE VIEW core.subway_calendar AS
SELECT
    hour_start, calendar_on, month_start, calendar_year, month_of_year, day_of_week, hour_of_day, season, is_weekend, is_holiday,
    CASE WHEN is_weekend = 1 OR is_holiday = 1 THEN 1 ELSE 0 END AS is_day_off,
    CASE WHEN hour_of_day BETWEEN 7 AND 9 OR hour_of_day BETWEEN 16 AND 18 THEN 1 ELSE 0 END AS is_peak,
    CAST(hour_of_day AS int) / 4 AS band_number,
    CASE hour_of_day / 4
        WHEN 0 THEN 'late night' WHEN 1 THEN 'early morning' WHEN 2 THEN 'morning' WHEN 3 THEN 'afternoon' WHEN 4 THEN 'evening' ELSE 'night'
    END AS band
FROM core.calendar_hour;
