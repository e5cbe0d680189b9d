-- A file has a column with no value in any row, though the file before it mostly had one. Export or download it again.
-- If the column is no longer filled in, figures that use it leave these rows out.
-- Title: Columns that have become empty
-- Severity: warns
-- Files follow each other by the month in their names, or else as they were loaded. A few rows can be empty by chance.
WITH ever_empty AS (
    SELECT DISTINCT file_load.source, load_column.column_name
    FROM meta.load_column AS load_column
    JOIN meta.file_load AS file_load ON file_load.load_id = load_column.load_id
    WHERE load_column.rows_filled = 0 AND load_column.rows_counted >= 10
),
in_order AS (
    SELECT
        file_load.source,
        file_load.load_id,
        file_load.file_name,
        load_column.column_name,
        load_column.rows_filled,
        LAG(CAST(load_column.rows_filled AS float) / NULLIF(load_column.rows_counted, 0)) OVER (
            PARTITION BY file_load.source, file_load.series, load_column.column_name
            ORDER BY COALESCE(file_load.file_month, CAST(file_load.started_at AS date)), file_load.load_id
        ) AS share_filled_before
    FROM meta.load_column AS load_column
    JOIN meta.file_load AS file_load ON file_load.load_id = load_column.load_id
    JOIN ever_empty ON ever_empty.source = file_load.source AND ever_empty.column_name = load_column.column_name
    WHERE file_load.status = 'loaded' AND load_column.rows_counted >= 10
)
SELECT source, load_id, file_name, column_name
FROM in_order
WHERE rows_filled = 0 AND share_filled_before >= 0.5;
