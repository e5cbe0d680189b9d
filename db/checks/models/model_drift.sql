-- A current model's errors on what has arrived since its training are far above those of its test at the same lead, so
-- the world has changed. Train it again, as `run` does by itself unless the model's retrain_after makes it wait.
-- answers.forecast_accuracy has the weeks.
-- Title: Models whose errors have grown
-- Severity: warns
SELECT accuracy.model, accuracy.week_start, accuracy.mae, accuracy.test_mae, accuracy.bias, accuracy.lead_week
FROM answers.forecast_accuracy AS accuracy
JOIN ml.current_model AS serving ON serving.training_id = accuracy.training_id
-- A week with fewer than 100 predictions is too small to judge.
WHERE accuracy.has_drifted = 1 AND accuracy.predictions >= 100;
