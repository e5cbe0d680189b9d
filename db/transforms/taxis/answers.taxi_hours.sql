-- One row per colour and hour of pick-up, over kept trips. When do people take taxis?
CREATE VIEW answers.taxi_hours AS
SELECT
    totals.colour,
    totals.hour_start,
    calendar.calendar_on,
    calendar.weekday_name,
    calendar.hour_of_day,
    SUM(totals.trips) AS trips -- The kept trips that began in the hour.
FROM core.taxi_hour_total AS totals
JOIN core.calendar_hour AS calendar ON calendar.hour_start = totals.hour_start
GROUP BY totals.colour, totals.hour_start, calendar.calendar_on, calendar.weekday_name, calendar.hour_of_day;
