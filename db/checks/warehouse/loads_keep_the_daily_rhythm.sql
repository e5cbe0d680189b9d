-- A load's busy and quiet hours come hours later or earlier than in its source's other loads, so its times may be in
-- another zone, such as UTC. Unload it, and load a file with local times.
-- Title: Files whose times may be in another zone
-- Severity: warns
-- A rhythm needs a few days and a few hundred rows to show.
WITH measured AS (
    SELECT file_load.load_id, file_load.source, SUM(load_hour.row_count) AS row_count
    FROM meta.load_hour AS load_hour
    JOIN meta.file_load AS file_load ON file_load.load_id = load_hour.load_id
    WHERE file_load.status = 'loaded'
        -- This cheap test leaves out the many snapshots of a feed before their days are counted.
        AND load_hour.load_id IN (SELECT load_id FROM meta.load_hour GROUP BY load_id HAVING COUNT_BIG(*) >= 3)
        AND file_load.load_id NOT IN (SELECT load_id FROM meta.forecast_load)
    GROUP BY file_load.load_id, file_load.source
    HAVING SUM(load_hour.row_count) >= 200 AND COUNT_BIG(DISTINCT load_hour.calendar_on) >= 3
),
shares AS (
    SELECT
        measured.load_id,
        measured.source,
        load_hour.hour_of_day,
        CAST(SUM(load_hour.row_count) AS float) / NULLIF(measured.row_count, 0) AS share
    FROM meta.load_hour AS load_hour
    JOIN measured ON measured.load_id = load_hour.load_id
    GROUP BY measured.load_id, measured.source, measured.row_count, load_hour.hour_of_day
),
source_shares AS (
    SELECT source, hour_of_day, SUM(share) AS summed_share
    FROM shares
    GROUP BY source, hour_of_day
),
source_sizes AS (
    SELECT source, COUNT_BIG(*) AS loads
    FROM measured
    GROUP BY source
),
-- Each hour's average share in the other loads of the source.
usual AS (
    SELECT
        measured.load_id,
        source_shares.hour_of_day,
        (source_shares.summed_share - COALESCE(shares.share, 0)) / NULLIF(source_sizes.loads - 1, 0) AS share
    FROM measured
    JOIN source_sizes ON source_sizes.source = measured.source
    JOIN source_shares ON source_shares.source = measured.source
    LEFT JOIN shares ON shares.load_id = measured.load_id AND shares.hour_of_day = source_shares.hour_of_day
    WHERE source_sizes.loads > 1
),
-- The misfit is the share of the rows that lie outside the usual rhythm, once that is moved by -11 to 12 hours.
shifts AS (
    SELECT
        shares.load_id,
        (shares.hour_of_day - usual.hour_of_day + 35) % 24 - 11 AS hours_later,
        1 - SUM(CASE WHEN shares.share < usual.share THEN shares.share ELSE usual.share END) AS misfit
    FROM shares
    JOIN usual ON usual.load_id = shares.load_id
    GROUP BY shares.load_id, (shares.hour_of_day - usual.hour_of_day + 35) % 24 - 11
),
ranked AS (
    SELECT
        load_id,
        hours_later,
        misfit,
        MAX(CASE WHEN hours_later = 0 THEN misfit END) OVER (PARTITION BY load_id) AS unmoved_misfit,
        ROW_NUMBER() OVER (PARTITION BY load_id ORDER BY misfit, ABS(hours_later)) AS place
    FROM shifts
)
SELECT file_load.source, file_load.load_id, file_load.file_name, ranked.hours_later
FROM ranked
JOIN meta.file_load AS file_load ON file_load.load_id = ranked.load_id
-- Seasons move a rhythm by an hour, so only a larger move counts, and only if it explains much of a clear misfit.
WHERE ranked.place = 1
    AND ABS(ranked.hours_later) >= 2
    AND ranked.unmoved_misfit >= 0.15
    AND ranked.misfit <= 0.6 * ranked.unmoved_misfit;
