-- One row per month, colour and outcome. How many trips does each rule cost in that month?
-- The month is the one in the file's name, and NULL where the name has none. An outcome that any month has is listed
-- for all of them, so that shares can be combined over months by weighing them with all_trips.
CREATE VIEW answers.taxi_cleaning_by_month AS
WITH outcomes AS (
    SELECT DISTINCT outcome FROM core.taxi_outcome_total
),
totals AS (
    SELECT
        file_load.file_month,
        counted.colour,
        outcomes.outcome,
        SUM(CASE WHEN counted.outcome = outcomes.outcome THEN counted.trips ELSE 0 END) AS trips,
        SUM(counted.trips) AS all_trips
    FROM core.taxi_outcome_total AS counted
    JOIN meta.file_load AS file_load ON file_load.load_id = counted.load_id
    CROSS JOIN outcomes
    GROUP BY file_load.file_month, counted.colour, outcomes.outcome
)
SELECT
    file_month AS month_start, -- The first day of the month in the file's name.
    colour,
    totals.outcome,
    trips, -- The trips with this outcome.
    all_trips, -- The month's trips of this colour, kept or not.
    100 * CAST(trips AS float) / NULLIF(all_trips, 0) AS share_pct, -- The percentage of all_trips with this outcome.
    words.reason,
    words.allowed
FROM totals
LEFT JOIN work.outcome_reason AS words ON words.source = 'taxi_trips' AND words.outcome = totals.outcome;
