-- One row per source and series with something loaded. How much do we hold, and how old is the newest of it?
-- A source with no time column has no months and no age, and nor has the weather forecast.
CREATE VIEW answers.freshness AS
WITH loads AS (
    SELECT
        source,
        series,
        COUNT_BIG(*) AS files,
        SUM(rows_loaded) AS rows_loaded,
        SUM(rows_rejected) AS rows_rejected,
        MAX(started_at) AS last_loaded_at
    FROM meta.file_load
    WHERE status = 'loaded'
    GROUP BY source, series
),
periods AS (
    SELECT
        source,
        series,
        COUNT_BIG(*) AS months_held,
        MIN(month) AS first_month,
        MAX(month) AS last_month,
        MAX(newest_at) AS newest_at
    FROM answers.months_held
    GROUP BY source, series
)
SELECT
    loads.source,
    loads.series,
    loads.files,
    loads.rows_loaded,
    loads.rows_rejected,
    COALESCE(periods.months_held, 0) AS months_held,
    COALESCE(DATEDIFF(month, periods.first_month, periods.last_month) + 1 - periods.months_held, 0)
        AS months_missing,
    periods.first_month,
    periods.last_month,
    periods.newest_at,
    DATEDIFF(day, periods.newest_at, SYSUTCDATETIME()) AS days_old,
    loads.last_loaded_at
FROM loads
LEFT JOIN periods
    ON periods.source = loads.source AND COALESCE(periods.series, '') = COALESCE(loads.series, '');
