-- One row per step of a command that wrote to the warehouse. What ran, when, and how did it end?
CREATE VIEW answers.runs AS
SELECT
    run_id,
    step_number,
    step,
    outcome AS step_outcome,
    started_at AS started_at_utc,
    seconds,
    row_count,
    message,
    DENSE_RANK() OVER (ORDER BY run_id DESC) AS newest_first -- The place of its run, where 1 is the newest.
FROM meta.run;
