-- Transactions of one second and amount have the same first components to six places, yet each counts, because they
-- are in one file or differ in a label or a later component. If one is an edited copy, unload its file or mend it.
-- Title: Card transactions that are nearly copies
-- Severity: warns
SELECT elapsed_seconds, amount, MIN(load_id) AS load_id, MAX(load_id) AS other_load_id
FROM core.card_transaction
WHERE is_fraud IS NOT NULL
GROUP BY elapsed_seconds, amount, FLOOR(v1 * 1e6), FLOOR(v2 * 1e6), FLOOR(v3 * 1e6)
HAVING COUNT(*) > 1;
