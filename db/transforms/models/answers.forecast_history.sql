-- One row per scoring, entity and time, for every forecast that was kept. What was predicted when, and what happened?
-- made_at is in UTC. lead_hours counts from the end of the data, and lead_week is 1 up to 168 hours.
CREATE VIEW answers.forecast_history AS
SELECT
    scoring.model,
    scoring.scoring_id,
    scoring.training_id,
    scoring.made_at,
    scoring.as_of,
    forecast.entity,
    forecast.predicted_for,
    forecast.lead_hours,
    CASE WHEN forecast.lead_hours > 168 THEN (forecast.lead_hours + 167) / 168 ELSE 1 END AS lead_week,
    forecast.predicted,
    forecast.lower_bound,
    forecast.upper_bound,
    arrived.actual,
    forecast.conditions AS weather_source
FROM ml.scoring AS scoring
JOIN ml.forecast AS forecast ON forecast.scoring_id = scoring.scoring_id
LEFT JOIN ml.actual AS arrived
    ON arrived.model = scoring.model
    AND arrived.observed_at = forecast.predicted_for
    AND COALESCE(arrived.entity, N'') = COALESCE(forecast.entity, N'');
