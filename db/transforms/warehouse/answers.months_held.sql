-- One row per source, series and month that the warehouse holds. Which periods do we have?
-- A file holds the month in its name. Any other file holds the months with at least a tenth of its fullest month's
-- rows, so that a few stray dates do not count. A weather forecast holds no month.
CREATE VIEW answers.months_held AS
WITH load_months AS (
    SELECT
        file_load.source,
        file_load.series,
        file_load.file_month,
        load_month.month,
        load_month.row_count,
        load_month.newest_at,
        MAX(load_month.row_count) OVER (PARTITION BY load_month.load_id) AS fullest_row_count
    FROM meta.load_month
    JOIN meta.file_load ON file_load.load_id = load_month.load_id
    WHERE file_load.status = 'loaded'
        AND file_load.load_id NOT IN (SELECT load_id FROM meta.forecast_load)
)
SELECT
    source,
    series,
    month,
    SUM(row_count) AS row_count,
    MAX(newest_at) AS newest_at
FROM load_months
WHERE month = file_month OR (file_month IS NULL AND row_count * 10 >= fullest_row_count)
GROUP BY source, series, month;
