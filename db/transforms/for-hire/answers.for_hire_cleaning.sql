-- One row per month, company and outcome: kept, duplicate, or the first rule that the trips broke. How many trips does
-- each rule cost? A trip outside its file's month counts in that month.
CREATE VIEW answers.for_hire_cleaning AS
WITH dated AS (
    SELECT
        COALESCE(file_load.file_month, DATETRUNC(month, totals.calendar_on)) AS month_start,
        totals.company,
        totals.outcome,
        totals.trips
    FROM core.for_hire_day_total AS totals
    JOIN meta.file_load AS file_load ON file_load.load_id = totals.load_id
)
SELECT
    month_start,
    company,
    dated.outcome,
    SUM(trips) AS trips,
    100 * CAST(SUM(trips) AS float)
        / NULLIF(SUM(CAST(SUM(trips) AS float)) OVER (PARTITION BY month_start, company), 0) AS share_pct,
    words.reason,
    words.allowed
FROM dated
LEFT JOIN work.outcome_reason AS words ON words.source = 'for_hire_trips' AND words.outcome = dated.outcome
GROUP BY month_start, company, dated.outcome, words.reason, words.allowed;
