-- One row per outcome: kept, duplicate, outside_area, or the first rule that the trips broke. How many trips does each
-- rule cost?
CREATE VIEW answers.bike_cleaning AS
SELECT
    totals.outcome,
    SUM(row_count) AS trips,
    100 * CAST(SUM(row_count) AS float) / NULLIF(SUM(CAST(SUM(row_count) AS float)) OVER (), 0) AS share_pct,
    words.reason,
    words.allowed
FROM work.bike_load_day AS totals
LEFT JOIN work.outcome_reason AS words ON words.source = 'bike_trips' AND words.outcome = totals.outcome
GROUP BY totals.outcome, words.reason, words.allowed;
