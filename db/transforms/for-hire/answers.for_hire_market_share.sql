-- One row per month and company, with the yellow and the green taxis as two more. Who carries the city's paid trips?
-- A share is of the trips that are held: it is the city's only where is_whole_market is 1. Cleaning is stricter for
-- taxis, so reported_share_pct, which is over all trips but duplicates, is the fairer comparison with them.
CREATE VIEW answers.for_hire_market_share AS
WITH companies AS (
    SELECT month_start, company, license_class, SUM(kept_trips) AS trips, SUM(reported_trips) AS reported_trips
    FROM core.cab_day
    GROUP BY month_start, company, license_class
),
classes AS (
    SELECT cab_month.*, IIF(is_whole = 1, '', ' (part)') AS remark
    FROM core.cab_month AS cab_month
),
markets AS (
    SELECT
        month_start,
        SUM(kept_trips) AS trips,
        SUM(reported_trips) AS reported_trips,
        SUM(is_whole) AS whole_classes,
        -- TLC's files begin in 2009 for yellow taxis, in 2014 for green ones, and in 2015 for both for-hire classes.
        CASE WHEN YEAR(month_start) >= 2015 THEN 4 WHEN YEAR(month_start) = 2014 THEN 2 ELSE 1 END AS published_classes,
        CONCAT_WS(
            ', ',
            MAX(CASE WHEN license_class = 'yellow' THEN CONCAT('yellow', remark) END),
            MAX(CASE WHEN license_class = 'green' THEN CONCAT('green', remark) END),
            MAX(CASE WHEN license_class = 'high_volume' THEN CONCAT('high-volume', remark) END),
            MAX(CASE WHEN license_class = 'other' THEN CONCAT('other for-hire', remark) END)
        ) AS modes_held
    FROM classes
    GROUP BY month_start
)
SELECT
    companies.month_start,
    companies.company,
    companies.license_class,
    companies.trips,
    100 * CAST(companies.trips AS float) / NULLIF(markets.trips, 0) AS share_pct,
    companies.reported_trips,
    100 * CAST(companies.reported_trips AS float) / NULLIF(markets.reported_trips, 0) AS reported_share_pct,
    classes.days_held,
    CAST(classes.is_whole AS bit) AS is_whole_month,
    CAST(markets.modes_held AS varchar(80)) AS modes_held,
    CAST(IIF(markets.whole_classes >= markets.published_classes, 1, 0) AS bit) AS is_whole_market
FROM companies
JOIN classes ON classes.month_start = companies.month_start AND classes.license_class = companies.license_class
JOIN markets ON markets.month_start = companies.month_start;
