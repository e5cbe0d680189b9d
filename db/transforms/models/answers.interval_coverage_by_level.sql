-- One row per model, grain and level, over all leads. Do the intervals hold at the peaks as well as at quiet times?
CREATE VIEW answers.interval_coverage_by_level AS
SELECT
    model,
    grain,
    level_from,
    SUM(test_rows) AS test_rows,
    CAST(SUM(rows_below) AS float) / NULLIF(SUM(test_rows), 0) AS share_below,
    CAST(SUM(rows_above) AS float) / NULLIF(SUM(test_rows), 0) AS share_above
FROM answers.interval_coverage
GROUP BY model, grain, level_from;
