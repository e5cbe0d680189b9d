-- One row per model, entity and time. What did the model's newest scoring predict?
CREATE VIEW ml.newest_forecast AS
SELECT
    newest.model,
    forecast.entity,
    forecast.predicted_for,
    forecast.predicted,
    forecast.lower_bound,
    forecast.upper_bound,
    forecast.lead_hours,
    newest.as_of,
    forecast.conditions
FROM ml.newest_scoring AS newest
JOIN ml.forecast AS forecast ON forecast.scoring_id = newest.scoring_id
UNION ALL
SELECT
    newest.model,
    prediction.entity,
    prediction.predicted_for,
    prediction.predicted,
    prediction.lower_bound,
    prediction.upper_bound,
    CAST(NULL AS int) AS lead_hours,
    newest.as_of,
    CAST(NULL AS nvarchar(100)) AS conditions
FROM ml.newest_scoring AS newest
JOIN ml.prediction AS prediction ON prediction.scoring_id = newest.scoring_id
WHERE newest.is_kept = 0;
