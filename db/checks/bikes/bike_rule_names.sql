-- A row of core.bike_rule names a rule that does not exist, gives a unit that is not the rule's, or has its limits the
-- wrong way round. Correct it. The limits are always read as minutes, km or km/h.
-- Title: Mistakes in the bike rules
-- Severity: warns
SELECT bike_rule.exclusion, bike_rule.lowest, bike_rule.highest, bike_rule.unit
FROM core.bike_rule AS bike_rule
LEFT JOIN (
    VALUES ('duration', 'minutes'), ('round_trip', 'minutes'), ('distance', 'km'), ('speed', 'km/h')
) AS known (exclusion, unit)
    ON known.exclusion = bike_rule.exclusion AND known.unit = bike_rule.unit
WHERE known.exclusion IS NULL OR bike_rule.lowest > bike_rule.highest;
