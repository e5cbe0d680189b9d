-- One row per month and company, over kept trips with pay, a fare and a duration. What does a driver get?
-- An hour is one with a passenger aboard, and pay is before the driver's costs. The fare leaves out tolls, tips, taxes
-- and fees.
CREATE VIEW answers.for_hire_driver_pay AS
SELECT
    month_start,
    company,
    SUM(paid_trips) AS trips,
    3600 * CAST(SUM(driver_pay) AS float) / NULLIF(SUM(paid_seconds), 0) AS pay_per_hour,
    100 * CAST(SUM(driver_pay) AS float) / NULLIF(CAST(SUM(fares) AS float), 0) AS pay_share_pct,
    CAST(SUM(driver_pay) AS float) / NULLIF(SUM(paid_trips), 0) AS pay_per_trip,
    CAST(SUM(fares) AS float) / NULLIF(SUM(paid_trips), 0) AS fare_per_trip,
    3600 * CAST(SUM(tips) AS float)
        / NULLIF(SUM(CASE WHEN tips IS NOT NULL THEN paid_seconds END), 0) AS tips_per_hour
FROM core.for_hire_month_total
WHERE paid_trips > 0
GROUP BY month_start, company;
