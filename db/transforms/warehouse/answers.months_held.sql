-- One row per source, series and month that the warehouse holds. Which periods do we have?
-- A file holds the month in its name. Any other file holds the months with at least a tenth of its fullest month's
-- rows, so that a few stray dates do not count. A weather forecast holds no month.
CREATE VIEW answers.months_held AS
WITH fullest AS (
    SELECT load_id, MAX(row_count) AS row_count
    FROM meta.load_month
    GROUP BY load_id
    HAVING COUNT_BIG(*) > 1
)
SELECT
    file_load.source,
    file_load.series,
    load_month.month,
    SUM(load_month.row_count) AS row_count,
    MAX(load_month.newest_at) AS newest_at
FROM meta.load_month
JOIN meta.file_load ON file_load.load_id = load_month.load_id
LEFT JOIN fullest ON fullest.load_id = load_month.load_id
WHERE file_load.status = 'loaded'
    AND file_load.load_id NOT IN (SELECT load_id FROM meta.forecast_load)
    AND (load_month.month = file_load.file_month
        OR (file_load.file_month IS NULL AND load_month.row_count * 10 >= COALESCE(fullest.row_count, 0)))
GROUP BY file_load.source, file_load.series, load_month.month;
