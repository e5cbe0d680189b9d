-- Fills core.dock_status and core.dock_snapshot: one row per station and snapshot, and one per snapshot. It redoes only
-- the snapshots for which another file now counts, or none.
CREATE PROCEDURE core.build_dock_status AS
BEGIN
    DECLARE @longest_known_seconds int = 2 * 60 * 60;

    CREATE TABLE #changed_load (load_id int NOT NULL, is_held bit NOT NULL);
    INSERT INTO #changed_load (load_id, is_held)
    SELECT load_id, is_held FROM meta.transform_scope WHERE source = 'dock_status' AND is_changed = 1;

    DECLARE @first_new_load int = (SELECT MIN(load_id) FROM #changed_load WHERE is_held = 1);

    UPDATE work.dock_status_file
    SET is_held = 0
    WHERE load_id IN (SELECT load_id FROM #changed_load WHERE is_held = 0);

    WITH files AS (
        SELECT
            load_id, snapshot_utc,
            COUNT(*) AS line_count,
            COUNT(DISTINCT feed_station_id COLLATE Latin1_General_BIN2) AS stations
        FROM staging.dock_status
        WHERE load_id >= @first_new_load AND load_id IN (SELECT load_id FROM #changed_load WHERE is_held = 1)
        GROUP BY load_id, snapshot_utc
    )
    INSERT INTO work.dock_status_file (load_id, snapshot_utc, snapshot_at, line_count, stations, is_held)
    SELECT
        files.load_id, files.snapshot_utc, DATEADD(minute, clock.offset_minutes, files.snapshot_utc),
        files.line_count, files.stations, 1
    FROM files
    LEFT JOIN core.utc_offset AS clock ON files.snapshot_utc >= clock.from_utc AND files.snapshot_utc < clock.until_utc;

    -- These are all the files of the snapshots that a changed file has.
    CREATE TABLE #candidate (
        load_id int NOT NULL,
        snapshot_utc datetime2(0) NOT NULL,
        snapshot_at datetime2(0) NULL,
        line_count int NOT NULL,
        stations int NOT NULL,
        is_held bit NOT NULL,
        edition_number int NULL
    );
    INSERT INTO #candidate (load_id, snapshot_utc, snapshot_at, line_count, stations, is_held)
    SELECT load_id, snapshot_utc, snapshot_at, line_count, stations, is_held
    FROM work.dock_status_file
    WHERE snapshot_utc IN (
        SELECT snapshot_utc FROM work.dock_status_file WHERE load_id IN (SELECT load_id FROM #changed_load));

    -- Numbering the editions reads every load, so it is done only when two files have one snapshot.
    IF EXISTS (SELECT 1 FROM #candidate WHERE is_held = 1 GROUP BY snapshot_utc HAVING COUNT(*) > 1)
        UPDATE candidate
        SET edition_number = edition.edition_number
        FROM #candidate AS candidate
        JOIN meta.load_edition AS edition ON edition.load_id = candidate.load_id;

    -- The file with the most stations counts, and of such files the newest.
    CREATE TABLE #counted (
        load_id int NOT NULL,
        snapshot_utc datetime2(0) NOT NULL,
        snapshot_at datetime2(0) NOT NULL,
        has_repeats bit NOT NULL
    );
    WITH ranked AS (
        SELECT
            load_id, snapshot_utc, snapshot_at, line_count, stations,
            ROW_NUMBER() OVER (PARTITION BY snapshot_utc ORDER BY stations DESC, edition_number DESC) AS place
        FROM #candidate
        WHERE is_held = 1 AND snapshot_at IS NOT NULL
    )
    INSERT INTO #counted (load_id, snapshot_utc, snapshot_at, has_repeats)
    SELECT load_id, snapshot_utc, snapshot_at, CASE WHEN line_count > stations THEN 1 ELSE 0 END
    FROM ranked
    WHERE place = 1;

    -- A snapshot is redone for a file that has stopped counting, and for one that has started to.
    CREATE TABLE #redo (load_id int NOT NULL, snapshot_utc datetime2(0) NOT NULL);
    WITH versions AS (
        SELECT load_id, snapshot_utc FROM #counted
        UNION ALL
        SELECT load_id, snapshot_utc
        FROM core.dock_snapshot
        WHERE snapshot_utc IN (SELECT snapshot_utc FROM #candidate)
    )
    INSERT INTO #redo (load_id, snapshot_utc)
    SELECT load_id, snapshot_utc FROM versions GROUP BY load_id, snapshot_utc HAVING COUNT(*) = 1;

    DELETE FROM #counted WHERE snapshot_utc NOT IN (SELECT snapshot_utc FROM #redo);

    DECLARE @from datetime2(0) = (SELECT MIN(snapshot_utc) FROM #redo);
    DECLARE @until datetime2(0) = (SELECT MAX(snapshot_utc) FROM #redo);
    DECLARE @first_load int = (SELECT MIN(load_id) FROM #counted);
    DECLARE @last_load int = (SELECT MAX(load_id) FROM #counted);

    DELETE FROM core.dock_status
    WHERE snapshot_utc BETWEEN @from AND @until AND snapshot_utc IN (SELECT snapshot_utc FROM #redo);

    DELETE FROM core.dock_snapshot
    WHERE snapshot_utc BETWEEN @from AND @until AND snapshot_utc IN (SELECT snapshot_utc FROM #redo);

    -- Of a station's lines in one snapshot, the one reported last counts, and then the first in the file.
    CREATE TABLE #repeat (load_id int NOT NULL, line_number bigint NOT NULL);
    IF EXISTS (SELECT 1 FROM #counted WHERE has_repeats = 1)
    BEGIN
        WITH numbered AS (
            SELECT
                load_id, line_number,
                ROW_NUMBER() OVER (
                    PARTITION BY load_id, snapshot_utc, feed_station_id COLLATE Latin1_General_BIN2
                    ORDER BY last_reported_utc DESC, line_number) AS copy_number
            FROM staging.dock_status
            WHERE load_id BETWEEN @first_load AND @last_load
                AND load_id IN (SELECT load_id FROM #counted WHERE has_repeats = 1)
        )
        INSERT INTO #repeat (load_id, line_number)
        SELECT load_id, line_number FROM numbered WHERE copy_number > 1;
    END;

    -- A count that the feed leaves out is not zero, so it makes a station neither empty nor full.
    WITH lines AS (
        SELECT
            line.snapshot_utc, known.feed_station_key, line.bikes_available, line.ebikes_available,
            line.bikes_disabled, line.docks_available, line.docks_disabled,
            CASE WHEN line.is_installed = 1 AND line.is_renting = 1 THEN 1 ELSE 0 END AS is_reading
        FROM staging.dock_status AS line
        JOIN #counted AS counted ON counted.load_id = line.load_id AND counted.snapshot_utc = line.snapshot_utc
        JOIN work.dock_station_id AS known ON known.feed_station_id = line.feed_station_id COLLATE Latin1_General_BIN2
        WHERE line.load_id BETWEEN @first_load AND @last_load
            AND NOT EXISTS (
                SELECT 1
                FROM #repeat AS repeated
                WHERE repeated.load_id = line.load_id AND repeated.line_number = line.line_number)
    )
    INSERT INTO core.dock_status (
        snapshot_utc, feed_station_key, bikes_available, ebikes_available, bikes_disabled, docks_available,
        docks_disabled, is_reading, is_empty, is_full)
    SELECT
        snapshot_utc, feed_station_key, bikes_available, ebikes_available, bikes_disabled, docks_available,
        docks_disabled, is_reading,
        CASE WHEN is_reading = 1 AND bikes_available <= 0 THEN 1 ELSE 0 END,
        CASE WHEN is_reading = 1 AND docks_available <= 0 THEN 1 ELSE 0 END
    FROM lines;

    INSERT INTO core.dock_snapshot (
        snapshot_utc, snapshot_at, load_id, stations, readings, empty_readings, full_readings)
    SELECT
        counted.snapshot_utc, counted.snapshot_at, counted.load_id,
        COUNT(*),
        SUM(CAST(fact.is_reading AS int)),
        SUM(CAST(fact.is_empty AS int)),
        SUM(CAST(fact.is_full AS int))
    FROM core.dock_status AS fact
    JOIN #counted AS counted ON counted.snapshot_utc = fact.snapshot_utc
    WHERE fact.snapshot_utc BETWEEN @from AND @until
    GROUP BY counted.snapshot_utc, counted.snapshot_at, counted.load_id
    ORDER BY counted.snapshot_utc;

    -- The snapshot before the changed ones may have a new successor too.
    DECLARE @before datetime2(0) = (
        SELECT COALESCE(MAX(snapshot_utc), @from) FROM core.dock_snapshot WHERE snapshot_utc < @from);

    WITH successors AS (
        SELECT snapshot_utc, LEAD(snapshot_utc) OVER (ORDER BY snapshot_utc) AS next_utc
        FROM core.dock_snapshot
        WHERE snapshot_utc >= @before
    )
    UPDATE shot
    SET
        next_utc = successors.next_utc,
        is_before_gap = CASE
            WHEN successors.next_utc > DATEADD(second, @longest_known_seconds, shot.snapshot_utc) THEN 1
            ELSE 0
        END
    FROM core.dock_snapshot AS shot
    JOIN successors ON successors.snapshot_utc = shot.snapshot_utc
    WHERE shot.snapshot_utc BETWEEN @before AND @until;

    WITH files AS (
        SELECT held.load_id, held.snapshot_at, held.line_count, held.stations, shot.stations AS kept_lines
        FROM work.dock_status_file AS held
        LEFT JOIN core.dock_snapshot AS shot ON shot.load_id = held.load_id AND shot.snapshot_utc = held.snapshot_utc
        WHERE held.is_held = 1 AND held.load_id IN (SELECT load_id FROM #candidate)
    ),
    outcomes AS (
        SELECT load_id, 'kept' AS outcome, kept_lines AS line_count FROM files WHERE kept_lines IS NOT NULL
        UNION ALL
        SELECT load_id, 'duplicate', line_count - stations FROM files WHERE kept_lines IS NOT NULL
        UNION ALL
        SELECT load_id, 'duplicate', line_count FROM files WHERE kept_lines IS NULL AND snapshot_at IS NOT NULL
        UNION ALL
        SELECT load_id, 'outside_calendar', line_count FROM files WHERE snapshot_at IS NULL
    )
    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT load_id, outcome, SUM(CAST(line_count AS bigint))
    FROM outcomes
    WHERE line_count > 0
    GROUP BY load_id, outcome;

    INSERT INTO meta.transform_change (kind, load_id)
    SELECT DISTINCT 'load', load_id FROM #redo;

    INSERT INTO meta.transform_change (kind, calendar_on)
    SELECT DISTINCT 'day', CAST(snapshot_at AS date)
    FROM #candidate
    WHERE snapshot_utc IN (SELECT snapshot_utc FROM #redo);
END;
