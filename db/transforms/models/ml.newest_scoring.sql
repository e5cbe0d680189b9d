-- One row per model that has predictions. Which scoring is its newest, and for which day was it made?
-- A scoring is not kept in ml.forecast if its model has no to_score, or if a release without that table made it.
CREATE VIEW ml.newest_scoring AS
WITH newest AS (
    SELECT model, MAX(scoring_id) AS scoring_id
    FROM ml.prediction
    GROUP BY model
)
SELECT
    newest.model,
    newest.scoring_id,
    scoring.as_of,
    CASE WHEN scoring.scoring_id IS NULL THEN 0 ELSE 1 END AS is_kept
FROM newest
LEFT JOIN ml.scoring AS scoring ON scoring.scoring_id = newest.scoring_id;
