-- One row per model, entity and time, from the model's newest scoring, to two decimals.
-- What is coming, and within which 90% interval?
-- entity_place ranks a model's entities by the sum of their predictions, highest first.
-- lead_hours counts from the end of the data, and weather_source is the column that the model names as its conditions.
CREATE VIEW answers.forecasts AS
WITH newest AS (
    SELECT
        forecast.*,
        SUM(predicted) OVER (PARTITION BY model, entity) AS entity_total
    FROM ml.newest_forecast AS forecast
)
SELECT
    model,
    entity,
    DENSE_RANK() OVER (PARTITION BY model ORDER BY entity_total DESC) AS entity_place,
    predicted_for,
    CAST(ROUND(predicted, 2) AS float) AS predicted,
    CAST(ROUND(lower_bound, 2) AS float) AS lower_bound,
    CAST(ROUND(upper_bound, 2) AS float) AS upper_bound,
    lead_hours,
    as_of,
    conditions AS weather_source
FROM newest;
