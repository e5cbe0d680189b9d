-- One row a model, learner and metric, on the test period of the model's newest training. Does the model beat its baselines?
CREATE VIEW answers.model_scores AS
WITH newest AS (
    SELECT MAX(training_id) AS training_id
    FROM ml.training
    WHERE outcome = 'trained'
    GROUP BY model
)
SELECT
    training.model,
    candidate.learner,
    candidate.is_chosen,
    score.metric,
    score.value,
    candidate.is_baseline,
    training.test_from,
    training.test_rows,
    training.trained_at
FROM newest
JOIN ml.training AS training ON training.training_id = newest.training_id
JOIN ml.candidate AS candidate ON candidate.training_id = training.training_id
JOIN ml.score AS score ON score.training_id = candidate.training_id AND score.learner = candidate.learner
WHERE score.period_name = 'test';
