-- One row per day on or next to a holiday that most workplaces close for. Which side of the holiday is it on?
-- days_after_holiday is -1 on the day before, and 1 on the day after.
CREATE VIEW features.bike_holiday AS
WITH nearby AS (
    SELECT DATEADD(day, shift.day_count, holiday.holiday_on) AS calendar_on, shift.day_count
    FROM core.holiday AS holiday
    CROSS JOIN (VALUES (-1), (0), (1)) AS shift (day_count)
    WHERE holiday.holiday_name IN (
        'New Year', 'Memorial Day', 'Independence Day', 'Labor Day', 'Thanksgiving', 'Christmas'
    )
)
-- A holiday at a weekend is also kept on the nearest weekday, so a day can be near two.
SELECT
    calendar_on,
    MAX(CASE WHEN day_count = 0 THEN 1 ELSE 0 END) AS is_major_holiday,
    SUM(day_count) AS days_after_holiday
FROM nearby
GROUP BY calendar_on;
