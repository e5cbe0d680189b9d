-- One row a model, learner and metric, on the test period of the model's newest training. Does the model beat its baselines?
-- The test uses the weather that was observed, which flatters a forecast, so the chosen learner also has its score with none.
CREATE VIEW answers.model_scores AS
SELECT
    training.model,
    candidate.learner,
    candidate.is_chosen,
    score.metric,
    score.value,
    bare.value AS value_without_weather,
    candidate.is_baseline,
    training.test_from,
    training.test_rows,
    training.trained_at
FROM ml.newest_training AS training
JOIN ml.candidate AS candidate ON candidate.training_id = training.training_id
JOIN ml.score AS score ON score.training_id = candidate.training_id AND score.learner = candidate.learner
LEFT JOIN ml.score AS bare
    ON bare.training_id = score.training_id AND bare.learner = score.learner AND bare.metric = score.metric AND bare.period_name = 'test_without_optional'
WHERE score.period_name = 'test'
    AND score.metric IN ('rmse', 'mae', 'mse', 'r2', 'rmsle', 'roc_auc', 'pr_auc', 'accuracy', 'precision', 'recall', 'f1', 'interval_coverage');
