-- One row per month and company, over kept trips whose wait is known. How long is it from request to pick-up?
-- Nine in ten waits are no longer than p90_wait_min.
CREATE VIEW answers.for_hire_waits AS
WITH waits AS (
    SELECT month_start, company, wait_seconds, SUM(trips) AS trips, SUM(wheelchair_trips) AS wheelchair_trips
    FROM core.for_hire_wait_total
    GROUP BY month_start, company, wait_seconds
),
running AS (
    SELECT
        waits.*,
        CAST(wait_seconds AS float) / 60 AS wait_min,
        SUM(trips) OVER (PARTITION BY month_start, company ORDER BY wait_seconds ROWS UNBOUNDED PRECEDING) AS so_far,
        SUM(trips) OVER (PARTITION BY month_start, company) AS all_trips
    FROM waits
)
SELECT
    month_start,
    company,
    SUM(trips) AS trips,
    CAST(SUM(trips * wait_seconds) AS float) / NULLIF(60 * SUM(trips), 0) AS avg_wait_min,
    -- The median is the mean of the lower and the upper of the middle waits.
    (MIN(CASE WHEN 2 * so_far >= all_trips THEN wait_min END) + MIN(CASE WHEN 2 * so_far > all_trips THEN wait_min END))
        / 2 AS median_wait_min,
    MIN(CASE WHEN 10 * so_far >= 9 * all_trips THEN wait_min END) AS p90_wait_min,
    SUM(wheelchair_trips) AS wheelchair_trips,
    CAST(SUM(wheelchair_trips * wait_seconds) AS float)
        / NULLIF(60 * SUM(wheelchair_trips), 0) AS avg_wheelchair_wait_min
FROM running
GROUP BY month_start, company;
