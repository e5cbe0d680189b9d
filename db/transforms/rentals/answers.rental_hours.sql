-- One row per hour that has a count. How many bikes were rented, and by whom?
CREATE VIEW answers.rental_hours AS
SELECT
    hour_start,
    CAST(hour_start AS date) AS calendar_on, -- The day.
    CAST(DATETRUNC(month, hour_start) AS date) AS month_start, -- The first day of the month.
    hour_of_day,
    is_working_day,
    rentals,
    casual,
    registered
FROM core.rental_counted_hour;
