-- A row of core.taxi_rule names a colour or a rule that does not exist, or has its limits the wrong way round.
-- Correct it.
-- Title: Mistakes in the taxi rules
-- Severity: warns
SELECT colour, exclusion, lowest, highest
FROM core.taxi_rule
WHERE colour NOT IN ('yellow', 'green')
    OR exclusion NOT IN ('duration', 'distance', 'speed', 'passengers', 'payment_type', 'fare')
    OR lowest > highest;
