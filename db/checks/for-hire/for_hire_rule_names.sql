-- A row of core.for_hire_rule names no rule or has its limits the wrong way round, or a row of
-- core.for_hire_company_rule is not in capitals and so matches no trip. Correct it.
-- Title: Mistakes in the for-hire rules
-- Severity: warns
SELECT 'core.for_hire_rule' AS settings, CAST(rule_name AS nvarchar(40)) AS name
FROM core.for_hire_rule
WHERE rule_name NOT IN ('duration', 'distance', 'speed', 'fare', 'wait') OR lowest > highest
UNION ALL
SELECT 'core.for_hire_company_rule', license_number COLLATE DATABASE_DEFAULT
FROM core.for_hire_company_rule
WHERE license_number <> UPPER(license_number);
