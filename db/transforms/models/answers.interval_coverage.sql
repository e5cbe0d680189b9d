-- One row per model, grain, lead and level, on the test period of the model's newest training.
-- How often did the actual fall below, within and above the 90% interval? The aim is 5% on each side.
-- The grain is row, entity_day or total_day. A level holds the predictions from level_from up to twice that, or 1.
CREATE VIEW answers.interval_coverage AS
SELECT
    training.model,
    coverage.grain,
    coverage.lead_hours,
    CASE WHEN coverage.lead_hours > 168 THEN (coverage.lead_hours + 167) / 168 ELSE 1 END AS lead_week,
    coverage.level_from,
    coverage.row_count AS test_rows,
    coverage.rows_below,
    coverage.rows_above,
    CAST(coverage.rows_below AS float) / NULLIF(coverage.row_count, 0) AS share_below,
    CAST(coverage.row_count - coverage.rows_below - coverage.rows_above AS float)
        / NULLIF(coverage.row_count, 0) AS share_within,
    CAST(coverage.rows_above AS float) / NULLIF(coverage.row_count, 0) AS share_above
FROM ml.newest_training AS training
JOIN ml.coverage AS coverage ON coverage.training_id = training.training_id;
