-- One row per source and cleaning rule that a settings table holds. What does the rule allow now, in words?
CREATE VIEW work.rule_limit AS
WITH rules AS (
    SELECT 'taxi_trips' AS source, colour, exclusion AS outcome, lowest, highest, unit FROM core.taxi_rule
    UNION ALL
    SELECT 'bike_trips', NULL, exclusion, lowest, highest, unit FROM core.bike_rule
    UNION ALL
    SELECT 'for_hire_trips', NULL, rule_name, lowest, highest, unit FROM core.for_hire_rule
),
-- A float is written without the zeros that end a decimal.
numbers AS (
    SELECT
        source, colour, outcome,
        CAST(CAST(lowest AS float) AS varchar(30)) AS lowest,
        CAST(CAST(highest AS float) AS varchar(30)) AS highest,
        CASE WHEN unit = 'code' THEN '' ELSE CONCAT(' ', unit) END AS unit
    FROM rules
),
worded AS (
    SELECT
        source, colour, outcome,
        CASE
            WHEN lowest IS NULL AND highest IS NULL THEN 'no limit'
            WHEN lowest IS NULL THEN CONCAT('at most ', highest, unit)
            WHEN highest IS NULL THEN CONCAT('at least ', lowest, unit)
            ELSE CONCAT(lowest, ' to ', highest, unit)
        END AS allowed
    FROM numbers
)
SELECT
    source, -- The source whose rows the rule judges.
    outcome, -- The rule's name.
    CAST(
        CASE
            WHEN MIN(allowed) = MAX(allowed) THEN MIN(allowed)
            ELSE CONCAT(
                'yellow: ', MAX(CASE WHEN colour = 'yellow' THEN allowed END),
                '; green: ', MAX(CASE WHEN colour = 'green' THEN allowed END))
        END AS nvarchar(200)) AS allowed -- The limits with their unit, by colour where the colours differ.
FROM worded
GROUP BY source, outcome;
