-- The transactions that a load is said to have kept are not those in core.card_transaction.
-- Run `warehouse transform --full`.
-- Title: Kept card transactions that differ from the facts
-- Severity: blocks
WITH counts AS (
    SELECT outcome.load_id, outcome.row_count AS said_kept, 0 AS rows_found
    FROM meta.load_outcome AS outcome
    JOIN meta.file_load AS file_load ON file_load.load_id = outcome.load_id
    WHERE file_load.source = 'card_transactions' AND outcome.outcome = 'kept'
    UNION ALL
    SELECT load_id, 0, COUNT_BIG(*)
    FROM core.card_transaction
    GROUP BY load_id
)
SELECT load_id, SUM(said_kept) AS said_kept, SUM(rows_found) AS rows_found
FROM counts
GROUP BY load_id
HAVING SUM(said_kept) <> SUM(rows_found);
