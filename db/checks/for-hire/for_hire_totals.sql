-- A summary behind the for-hire answers disagrees with the kept trips of a load. Run `warehouse transform --full`.
-- Title: For-hire summaries that do not add up
-- Severity: blocks
WITH facts AS (
    SELECT load_id, COUNT_BIG(*) AS trips, COUNT_BIG(wait_seconds) AS waits
    FROM core.for_hire_kept_trip
    GROUP BY load_id
),
-- Each summary's trips cancel those of the facts.
counts AS (
    SELECT named.summary, facts.load_id, IIF(named.is_of_waits = 1, facts.waits, facts.trips) AS trips
    FROM facts
    CROSS JOIN (VALUES
        ('core.for_hire_day_total', 0), ('core.for_hire_month_total', 0), ('core.for_hire_wait_total', 1),
        ('meta.load_outcome', 0)
    ) AS named (summary, is_of_waits)
    UNION ALL
    SELECT 'core.for_hire_day_total', load_id, -trips FROM core.for_hire_day_total WHERE outcome = 'kept'
    UNION ALL
    SELECT 'core.for_hire_month_total', load_id, -trips FROM core.for_hire_month_total
    UNION ALL
    SELECT 'core.for_hire_wait_total', load_id, -trips FROM core.for_hire_wait_total
    UNION ALL
    SELECT 'meta.load_outcome', load_id, -row_count
    FROM meta.load_outcome
    WHERE outcome = 'kept' AND load_id IN (SELECT load_id FROM core.for_hire_day_total)
)
SELECT summary, load_id, SUM(trips) AS missing_trips
FROM counts
GROUP BY summary, load_id
HAVING SUM(trips) <> 0;
