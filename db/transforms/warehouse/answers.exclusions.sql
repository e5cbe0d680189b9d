-- One row per source and outcome other than kept, over the files that are loaded now. Why were rows left out?
-- It reads only totals and stored examples, so it costs the same however many rows the facts hold.
CREATE VIEW answers.exclusions AS
WITH totals AS (
    SELECT
        loads.source,
        judged.outcome,
        SUM(judged.row_count) AS rows_left_out,
        COUNT_BIG(DISTINCT judged.load_id) AS files,
        MAX(judged.load_id) AS last_load_id
    FROM meta.load_outcome AS judged
    JOIN answers.loads AS loads ON loads.load_id = judged.load_id
    WHERE loads.status = 'loaded' AND judged.outcome <> 'kept' AND judged.row_count > 0
    GROUP BY loads.source, judged.outcome
)
SELECT
    totals.source,
    totals.outcome,
    CASE
        WHEN words.reason IS NOT NULL THEN words.reason
        WHEN totals.outcome = 'duplicate' THEN 'Another row holds the same record, which counts once.'
        ELSE CONCAT('The row breaks the rule "', REPLACE(totals.outcome, '_', ' '), '".')
    END AS reason, -- Why such a row is left out, as a sentence.
    words.allowed,
    totals.rows_left_out, -- The rows with this outcome.
    100 * CAST(totals.rows_left_out AS float)
        / NULLIF(all_files.rows_read, 0) AS left_out_pct, -- The percentage of the source's rows read.
    totals.files, -- The files that have such rows.
    file_load.file_name AS example_file_name, -- The last file loaded that has such a row.
    example.line_number AS example_line_number, -- The line of its first such row, where the facts keep it.
    example.finding AS example_finding -- What that row held, in words, where the facts keep it.
FROM totals
JOIN answers.source_totals AS all_files ON all_files.source = totals.source
JOIN meta.file_load AS file_load ON file_load.load_id = totals.last_load_id
LEFT JOIN work.outcome_reason AS words ON words.source = totals.source AND words.outcome = totals.outcome
LEFT JOIN work.outcome_example AS example
    ON example.source = totals.source AND example.outcome = totals.outcome AND example.load_id = totals.last_load_id;
