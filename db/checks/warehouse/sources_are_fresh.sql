-- A source's newest row is older than meta.freshness_rule allows. Load newer files or, for a warehouse of past years,
-- delete the source's row from that table.
-- Title: Sources that are out of date
-- Severity: warns
SELECT
    freshness.source, freshness.series, freshness.newest_at, freshness.days_old, allowed.most_days_old
FROM answers.freshness AS freshness
JOIN meta.freshness_rule AS allowed ON allowed.source = freshness.source
WHERE freshness.days_old > allowed.most_days_old
    -- No newer files will come for generated data.
    AND freshness.source IN (SELECT source FROM meta.file_load WHERE status = 'loaded' AND is_generated = 0);
