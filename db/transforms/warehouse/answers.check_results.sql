-- One row per data check, as it last ran. Did it pass, warn or block? A check that could not run has not passed.
CREATE VIEW answers.check_results AS
SELECT
    name AS check_name,
    CASE
        WHEN failing_rows = 0 AND error_message IS NULL THEN 'passed'
        WHEN is_blocking = 1 THEN 'blocks'
        ELSE 'warns'
    END AS result,
    failing_rows,
    COALESCE(example, error_message) AS example,
    checked_at AS checked_at_utc,
    COALESCE(title, name) AS title, -- What the check looks for, in a few words.
    meaning, -- What a row that it finds means, and what to do: the check's opening comment.
    CASE
        WHEN error_message IS NOT NULL THEN CONCAT('The check could not run. ', error_message)
        ELSE COALESCE(example_words, example)
    END AS finding -- The first row that it found, in words, or why it could not run.
FROM meta.check_result;
