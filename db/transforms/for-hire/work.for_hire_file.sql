-- One row per held load of for-hire trips. When may its trips start, and does its header have SR_Flag? It has rows only
-- while a transform runs.
CREATE VIEW work.for_hire_file AS
SELECT
    file_load.load_id,
    -- With no month in its name, a file may hold trips from 2015, when the records begin, until it was loaded.
    CAST(COALESCE(file_load.file_month, DATEFROMPARTS(2015, 1, 1)) AS datetime2(0)) AS period_from,
    COALESCE(CAST(DATEADD(month, 1, file_load.file_month) AS datetime2(0)), file_load.started_at) AS period_until,
    IIF(flag.load_id IS NULL, 0, 1) AS has_sr_flag
FROM meta.transform_scope AS scope
JOIN meta.file_load AS file_load ON file_load.load_id = scope.load_id
LEFT JOIN meta.load_column AS flag ON flag.load_id = scope.load_id AND flag.column_name = N'sr_flag'
WHERE scope.source = 'for_hire_trips' AND scope.is_held = 1;
