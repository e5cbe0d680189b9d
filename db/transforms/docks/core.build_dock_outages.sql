-- Fills core.dock_outage: one row per stretch of time in which a station was empty, or full. It reads only the changed
-- snapshots and one on either side, and takes the further ends of outages from the rows that it replaces.
CREATE PROCEDURE core.build_dock_outages AS
BEGIN
    DECLARE @before datetime2(0);
    DECLARE @after datetime2(0);
    DECLARE @from datetime2(0);
    DECLARE @until datetime2(0);
    SELECT
        @before = before_utc,
        @after = after_utc,
        @from = COALESCE(before_utc, from_utc),
        @until = COALESCE(after_utc, until_utc)
    FROM work.dock_changed_span;

    -- A station is no longer out at the snapshot of its recovery, so an outage that ends so at @from stays as it is.
    CREATE TABLE #old (
        feed_station_key int NOT NULL,
        kind varchar(5) COLLATE DATABASE_DEFAULT NOT NULL,
        from_utc datetime2(0) NOT NULL,
        until_utc datetime2(0) NOT NULL,
        ended_by varchar(10) COLLATE DATABASE_DEFAULT NOT NULL
    );
    INSERT INTO #old (feed_station_key, kind, from_utc, until_utc, ended_by)
    SELECT feed_station_key, kind, from_utc, until_utc, ended_by
    FROM core.dock_outage
    WHERE from_utc <= @until AND until_utc >= @from AND (until_utc > @from OR ended_by <> 'recovery');

    DELETE FROM core.dock_outage
    WHERE from_utc <= @until AND until_utc >= @from AND (until_utc > @from OR ended_by <> 'recovery');

    -- Snapshots are numbered in order, and a gap skips a number. An outage is then a run of consecutive numbers.
    CREATE TABLE #snapshot (
        snapshot_number int NOT NULL,
        snapshot_utc datetime2(0) NOT NULL,
        end_utc datetime2(0) NOT NULL, -- the end of an outage whose last snapshot this is
        ended_by varchar(10) COLLATE DATABASE_DEFAULT NOT NULL
    );
    INSERT INTO #snapshot (snapshot_number, snapshot_utc, end_utc, ended_by)
    SELECT
        SUM(1 + CAST(is_before_gap AS int)) OVER (ORDER BY snapshot_utc ROWS UNBOUNDED PRECEDING)
            - CAST(is_before_gap AS int),
        snapshot_utc,
        CASE WHEN next_utc IS NULL OR is_before_gap = 1 THEN snapshot_utc ELSE next_utc END,
        CASE WHEN next_utc IS NULL THEN 'newest' WHEN is_before_gap = 1 THEN 'gap' ELSE 'recovery' END
    FROM core.dock_snapshot
    WHERE snapshot_utc BETWEEN @from AND @until;

    WITH out_readings AS (
        SELECT snapshot_utc, feed_station_key, 1 AS is_empty
        FROM core.dock_status
        WHERE snapshot_utc BETWEEN @from AND @until AND is_empty = 1
        UNION ALL
        SELECT snapshot_utc, feed_station_key, 0
        FROM core.dock_status
        WHERE snapshot_utc BETWEEN @from AND @until AND is_full = 1
    ),
    numbered AS (
        SELECT
            reading.feed_station_key, reading.is_empty, shot.snapshot_number,
            shot.snapshot_number - ROW_NUMBER() OVER (
                PARTITION BY reading.feed_station_key, reading.is_empty ORDER BY shot.snapshot_number) AS run_number
        FROM out_readings AS reading
        JOIN #snapshot AS shot ON shot.snapshot_utc = reading.snapshot_utc
    ),
    runs AS (
        SELECT
            feed_station_key,
            CASE WHEN is_empty = 1 THEN 'empty' ELSE 'full' END AS kind,
            MIN(snapshot_number) AS first_number,
            MAX(snapshot_number) AS last_number
        FROM numbered
        GROUP BY feed_station_key, is_empty, run_number
    ),
    outages AS (
        SELECT
            runs.feed_station_key, runs.kind, first_shot.snapshot_utc AS from_utc, last_shot.end_utc,
            last_shot.ended_by,
            CASE WHEN first_shot.snapshot_utc = @before THEN runs.feed_station_key END AS key_if_out_before,
            CASE WHEN last_shot.snapshot_utc = @after THEN runs.feed_station_key END AS key_if_out_after
        FROM runs
        JOIN #snapshot AS first_shot ON first_shot.snapshot_number = runs.first_number
        JOIN #snapshot AS last_shot ON last_shot.snapshot_number = runs.last_number
    ),
    out_before AS (SELECT feed_station_key, kind, from_utc FROM #old WHERE from_utc <= @before),
    out_after AS (
        SELECT feed_station_key, kind, until_utc, ended_by
        FROM #old
        WHERE until_utc > @after OR (until_utc = @after AND ended_by <> 'recovery')
    )
    INSERT INTO core.dock_outage (feed_station_key, kind, from_utc, until_utc, ended_by)
    SELECT
        outages.feed_station_key,
        outages.kind,
        COALESCE(out_before.from_utc, outages.from_utc),
        COALESCE(out_after.until_utc, outages.end_utc),
        COALESCE(out_after.ended_by, outages.ended_by)
    FROM outages
    LEFT JOIN out_before ON out_before.feed_station_key = outages.key_if_out_before AND out_before.kind = outages.kind
    LEFT JOIN out_after ON out_after.feed_station_key = outages.key_if_out_after AND out_after.kind = outages.kind;
END;
