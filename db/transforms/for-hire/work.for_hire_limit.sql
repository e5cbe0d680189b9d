-- One row, with the rows of core.for_hire_rule side by side. Within which limits must a for-hire trip lie?
CREATE VIEW work.for_hire_limit AS
SELECT
    -- The rules give durations and waits in minutes.
    CAST(CEILING(60 * MAX(CASE WHEN rule_name = 'duration' THEN lowest END)) AS bigint) AS least_seconds,
    CAST(FLOOR(60 * MAX(CASE WHEN rule_name = 'duration' THEN highest END)) AS bigint) AS most_seconds,
    CAST(CEILING(60 * MAX(CASE WHEN rule_name = 'wait' THEN lowest END)) AS bigint) AS least_wait_seconds,
    CAST(FLOOR(60 * MAX(CASE WHEN rule_name = 'wait' THEN highest END)) AS bigint) AS most_wait_seconds,
    MAX(CASE WHEN rule_name = 'distance' THEN lowest END) AS least_miles,
    MAX(CASE WHEN rule_name = 'distance' THEN highest END) AS most_miles,
    -- In thousandths of a mile an hour, so that a trip exactly at the limit is judged in whole numbers.
    CAST(1000 * MAX(CASE WHEN rule_name = 'speed' THEN lowest END) AS bigint) AS least_speed,
    CAST(1000 * MAX(CASE WHEN rule_name = 'speed' THEN highest END) AS bigint) AS most_speed,
    MAX(CASE WHEN rule_name = 'fare' THEN lowest END) AS least_fare,
    MAX(CASE WHEN rule_name = 'fare' THEN highest END) AS most_fare
FROM core.for_hire_rule;
