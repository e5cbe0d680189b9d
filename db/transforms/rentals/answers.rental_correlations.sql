-- One row a pair of measures, both ways round, over the counted hours that have both. What moves with rentals?
-- The correlation is Pearson's, and NULL where a measure never changes.
CREATE VIEW answers.rental_correlations AS
SELECT
    one.measure,
    other.measure AS other_measure,
    COUNT_BIG(*) AS hours,
    CASE
        WHEN MIN(one.value) < MAX(one.value) AND MIN(other.value) < MAX(other.value)
            THEN (AVG(one.value * other.value) - AVG(one.value) * AVG(other.value)) / NULLIF(STDEVP(one.value) * STDEVP(other.value), 0)
    END AS correlation
FROM core.rental_measure AS one
JOIN core.rental_measure AS other ON other.hour_start = one.hour_start AND other.measure <> one.measure
GROUP BY one.measure, other.measure;
