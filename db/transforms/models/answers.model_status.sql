-- One row per model that has been attempted, or that is built in and has files to learn from.
-- Is it in use, and if not, why?
CREATE VIEW answers.model_status AS
WITH expected AS (
    SELECT built_in.model
    FROM (
        VALUES
            ('bike-departures', 'bike_trips'),
            ('bike-arrivals', 'bike_trips'),
            ('bike-week-ahead', 'bike_trips'),
            ('bike-empty', 'dock_status'),
            ('bike-full', 'dock_status'),
            ('subway-busy', 'subway_ridership'),
            ('subway-week-ahead', 'subway_ridership'),
            ('taxi-fare', 'taxi_trips'),
            ('trip-duration', 'trip_durations'),
            ('card-fraud', 'card_transactions'),
            ('rentals', 'rentals'),
            ('rentals', 'rentals_uci')
    ) AS built_in (model, source)
    WHERE built_in.source IN (SELECT source FROM meta.file_load WHERE status = 'loaded')
),
newest AS (
    SELECT model, outcome, message, trained_at
    FROM ml.training
    WHERE training_id IN (SELECT MAX(training_id) FROM ml.training GROUP BY model)
),
in_use AS (
    SELECT training.model
    FROM ml.current_model AS serving
    JOIN ml.training AS training ON training.training_id = serving.training_id
),
models AS (
    SELECT model FROM newest
    UNION
    SELECT model FROM expected
)
SELECT
    models.model AS model_name, -- The model's name.
    COALESCE(newest.outcome, 'never_trained')
        AS training_outcome, -- How its newest attempt ended: trained, no_data, too_little_data or never_trained.
    CAST(CASE WHEN in_use.model IS NULL THEN 0 ELSE 1 END AS bit)
        AS is_in_use, -- 1 if a training of it makes predictions, which may be an earlier one than the newest.
    COALESCE(newest.message, 'It has not been trained. Run "warehouse train".')
        AS explanation, -- What the trainer said of the newest attempt.
    newest.trained_at AS attempted_at_utc -- When the newest attempt was made, in UTC.
FROM models
LEFT JOIN newest ON newest.model = models.model
LEFT JOIN in_use ON in_use.model = models.model;
