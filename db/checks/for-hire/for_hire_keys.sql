-- A table has several rows for one key, which doubles every trip or total joined to it. Delete the extra rows of
-- core.for_hire_company_rule, or else run `warehouse transform --full`.
-- Title: Repeated keys in the for-hire tables
-- Severity: blocks
SELECT
    'core.tlc_month' AS dimension,
    CONCAT(CONVERT(char(10), month_start, 23), N' ', license_class) AS key_value,
    COUNT_BIG(*) AS row_count
FROM core.tlc_month
GROUP BY month_start, license_class
HAVING COUNT_BIG(*) > 1
UNION ALL
SELECT 'core.for_hire_company_rule', license_number COLLATE DATABASE_DEFAULT, COUNT_BIG(*)
FROM core.for_hire_company_rule
GROUP BY license_number
HAVING COUNT_BIG(*) > 1;
