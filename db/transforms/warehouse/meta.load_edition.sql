-- One row per held load. Which of a source's files is the newer? It has the greater edition_number.
-- Files go by the date in their name or their folder's name, else by their modified time (UTC), else by load order.
-- The numbers shift when an older file arrives or a load goes, so compare them and do not store them.
CREATE VIEW meta.load_edition AS
WITH dated AS (
    SELECT
        load_id,
        source,
        status,
        named_at,
        modified_at,
        COALESCE(first_load_id, load_id) AS load_order,
        COALESCE(CAST(named_at AS datetime2(3)), modified_at) AS dated_at
    FROM meta.file_load
    WHERE status IN ('loaded', 'replaced', 'removed')
),
-- A file with no date at all comes right after the files that were loaded before it.
placed AS (
    SELECT
        load_id,
        source,
        status,
        named_at,
        modified_at,
        load_order,
        COALESCE(
            dated_at,
            MAX(dated_at) OVER (PARTITION BY source ORDER BY load_order, load_id ROWS UNBOUNDED PRECEDING)
        ) AS placed_at,
        COALESCE(
            modified_at,
            MAX(modified_at) OVER (PARTITION BY source ORDER BY load_order, load_id ROWS UNBOUNDED PRECEDING)
        ) AS written_at
    FROM dated
)
SELECT
    load_id,
    source,
    named_at,
    modified_at,
    CAST(ROW_NUMBER() OVER (PARTITION BY source ORDER BY placed_at, written_at, load_order) AS int) AS edition_number
FROM placed
WHERE status = 'loaded';
