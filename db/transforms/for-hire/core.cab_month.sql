-- One row per month and class of licence (yellow, green, high_volume or other) that has trips. Is the month whole?
-- It is if the file that TLC publishes for that class is held under TLC's name, and has trips on every day.
CREATE VIEW core.cab_month AS
WITH days AS (
    SELECT
        cab_day.*,
        CASE
            WHEN file_load.is_publisher_name = 0 THEN NULL
            -- High-volume trips have had files of their own since February 2019.
            WHEN cab_day.license_class = 'high_volume' AND cab_day.month_start >= '2019-02-01'
                THEN CASE WHEN file_load.series = 'fhvhv' THEN cab_day.calendar_on END
            ELSE cab_day.calendar_on
        END AS published_on
    FROM core.cab_day AS cab_day
    JOIN meta.file_load AS file_load ON file_load.load_id = cab_day.load_id
)
SELECT
    month_start,
    license_class,
    SUM(reported_trips) AS reported_trips,
    SUM(kept_trips) AS kept_trips,
    COUNT(DISTINCT calendar_on) AS days_held,
    DAY(EOMONTH(month_start)) AS days_in_month,
    IIF(COUNT(DISTINCT published_on) = DAY(EOMONTH(month_start)), 1, 0) AS is_whole
FROM days
GROUP BY month_start, license_class;
