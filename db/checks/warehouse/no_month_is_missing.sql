-- A source lacks months between two that it holds. `warehouse status` lists them. Load their files or, if the gaps are
-- meant, delete the source's row from meta.freshness_rule.
-- Title: Missing months
-- Severity: warns
SELECT source, series, from_month, to_month
FROM answers.missing_months
WHERE source IN (SELECT source FROM meta.freshness_rule);
