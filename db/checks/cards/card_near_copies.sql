-- Transactions of one second and amount have the same first components to six places, yet are not exact copies, so each
-- counts. A file was probably saved again with fewer digits or other labels: unload one of the two.
-- Severity: warns
SELECT elapsed_seconds, amount, MIN(load_id) AS load_id, MAX(load_id) AS other_load_id
FROM core.card_transaction
WHERE is_fraud IS NOT NULL
GROUP BY elapsed_seconds, amount, FLOOR(v1 * 1e6), FLOOR(v2 * 1e6), FLOOR(v3 * 1e6)
HAVING COUNT(*) > 1;
