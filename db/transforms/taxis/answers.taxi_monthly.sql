-- One row per month, over kept trips of both colours. When is it busiest, and what is paid?
-- A tie goes to the earlier day or hour.
-- Paid per passenger is total paid over total passengers, on the trips that have at least one.
CREATE VIEW answers.taxi_monthly AS
WITH hours AS (
    SELECT
        calendar.month_start,
        calendar.calendar_on,
        calendar.day_of_week,
        calendar.weekday_name,
        calendar.hour_of_day,
        totals.trips,
        totals.counted_trips,
        totals.passengers,
        totals.paid,
        totals.paid_with_passengers
    FROM core.taxi_hour_total AS totals
    JOIN core.calendar_hour AS calendar ON calendar.hour_start = totals.hour_start
),
weekdays AS (
    SELECT
        month_start,
        weekday_name,
        ROW_NUMBER() OVER (PARTITION BY month_start ORDER BY SUM(trips) DESC, day_of_week) AS place
    FROM hours
    GROUP BY month_start, day_of_week, weekday_name
),
hours_of_day AS (
    SELECT
        month_start,
        hour_of_day,
        ROW_NUMBER() OVER (PARTITION BY month_start ORDER BY SUM(trips) DESC, hour_of_day) AS place
    FROM hours
    GROUP BY month_start, hour_of_day
)
SELECT
    hours.month_start AS month,
    SUM(hours.trips) AS trips,
    weekdays.weekday_name AS busiest_weekday,
    hours_of_day.hour_of_day AS busiest_hour,
    CAST(SUM(hours.passengers) AS float) / NULLIF(SUM(hours.counted_trips), 0) AS avg_passengers,
    CAST(SUM(hours.paid) AS float) / NULLIF(SUM(hours.trips), 0) AS avg_paid_per_trip,
    CAST(SUM(hours.paid_with_passengers) AS float) / NULLIF(SUM(hours.passengers), 0) AS avg_paid_per_passenger,
    COUNT_BIG(DISTINCT hours.calendar_on) AS days -- The days of the month that have a kept trip.
FROM hours
JOIN weekdays ON weekdays.month_start = hours.month_start AND weekdays.place = 1
JOIN hours_of_day ON hours_of_day.month_start = hours.month_start AND hours_of_day.place = 1
GROUP BY hours.month_start, weekdays.weekday_name, hours_of_day.hour_of_day;
