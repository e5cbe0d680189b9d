-- A staging table does not hold the rows that the journal counts for a load, so something other than the loader has
-- changed it. Unload the load and load its file again, or delete rows that belong to no load.
-- For each: source
-- Title: Staging tables that differ from the journal
-- Severity: blocks
WITH staged AS (
    SELECT load_id, COUNT_BIG(*) AS rows_staged
    FROM staging.[$(source)]
    WHERE load_id >= CAST(N'$(first_load_id)' AS int)
    GROUP BY load_id
),
journal AS (
    SELECT
        load_id, file_name, status,
        CASE WHEN status = 'loaded' THEN rows_loaded ELSE 0 END AS rows_expected
    FROM meta.file_load
    WHERE source = N'$(source)' AND load_id >= CAST(N'$(first_load_id)' AS int)
)
SELECT
    COALESCE(journal.load_id, staged.load_id) AS load_id,
    journal.file_name,
    journal.rows_expected,
    staged.rows_staged
FROM journal
FULL JOIN staged ON staged.load_id = journal.load_id
WHERE COALESCE(journal.status, '') <> 'loading'
    AND COALESCE(journal.rows_expected, 0) <> COALESCE(staged.rows_staged, 0);
