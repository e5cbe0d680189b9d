-- One row per model, lead and learner or baseline, on the test period of the model's newest training.
-- How fast does the error grow with the lead, and does the model still beat its baselines?
-- lead_hours is the longest lead of the rows. rmse_ratio is the RMSE over the best baseline's at that lead.
CREATE VIEW answers.model_scores_by_lead AS
WITH scores AS (
    SELECT
        training.model,
        score.*,
        MIN(CASE WHEN score.is_baseline = 1 THEN score.rmse END) OVER (
            PARTITION BY score.training_id, score.lead_hours
        ) AS best_baseline_rmse
    FROM ml.newest_training AS training
    JOIN ml.lead_score AS score ON score.training_id = training.training_id
)
SELECT
    model,
    lead_hours,
    (lead_hours + 167) / 168 AS lead_week,
    learner,
    is_baseline,
    row_count AS test_rows,
    rmse,
    mae,
    rmse / NULLIF(best_baseline_rmse, 0) AS rmse_ratio
FROM scores;
