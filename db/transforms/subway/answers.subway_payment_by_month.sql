-- One row per month and payment method. How fast is OMNY replacing the MetroCard?
CREATE VIEW answers.subway_payment_by_month AS
WITH days AS (
    SELECT
        DATEFROMPARTS(YEAR(calendar_on), MONTH(calendar_on), 1) AS month_start,
        calendar_on,
        payment_key,
        ridership,
        transfers
    FROM core.subway_fare_day
),
months AS (
    SELECT month_start, COUNT_BIG(DISTINCT calendar_on) AS days FROM days GROUP BY month_start
)
SELECT
    days.month_start,
    COALESCE(payment.word, 'unknown') AS payment_method,
    SUM(days.ridership) AS ridership,
    SUM(days.transfers) AS transfers,
    CAST(SUM(days.ridership) AS float)
        / NULLIF(SUM(SUM(days.ridership)) OVER (PARTITION BY days.month_start), 0) AS ridership_share,
    months.days -- The days of the month that are held, wholly or in part.
FROM days
JOIN months ON months.month_start = days.month_start
LEFT JOIN core.subway_word AS payment ON payment.word_key = days.payment_key
GROUP BY days.month_start, months.days, payment.word;
