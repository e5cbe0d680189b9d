-- Fills core.dock_station: one row per station that a held file has, as the newest station_information describes it.
-- A station keeps its key, so a new description changes no fact.
CREATE PROCEDURE core.build_dock_stations AS
BEGIN
    -- The first part finds the stations that station_status files have. Each station remembers one such file.
    CREATE TABLE #status_load (load_id int NOT NULL);
    INSERT INTO #status_load (load_id)
    SELECT load_id FROM meta.transform_scope WHERE source = 'dock_status' AND is_changed = 1 AND is_held = 1;

    -- Only when a remembered file is unloaded must the older files be read again.
    IF EXISTS (
        SELECT 1
        FROM work.dock_station_id
        WHERE status_load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 0))
    BEGIN
        UPDATE work.dock_station_id SET status_load_id = NULL;

        INSERT INTO #status_load (load_id)
        SELECT load_id FROM meta.transform_scope WHERE source = 'dock_status' AND is_changed = 0 AND is_held = 1;
    END;

    DECLARE @first_status_load int = (SELECT MIN(load_id) FROM #status_load);

    CREATE TABLE #seen (feed_station_id nvarchar(100) COLLATE Latin1_General_BIN2 NOT NULL, load_id int NOT NULL);
    INSERT INTO #seen (feed_station_id, load_id)
    SELECT feed_station_id COLLATE Latin1_General_BIN2, MIN(load_id)
    FROM staging.dock_status
    WHERE load_id >= @first_status_load AND load_id IN (SELECT load_id FROM #status_load)
    GROUP BY feed_station_id COLLATE Latin1_General_BIN2;

    -- The second part judges the station_information files. A new one is judged with any others of its snapshot.
    CREATE TABLE #list_load (load_id int NOT NULL);
    INSERT INTO #list_load (load_id)
    SELECT load_id FROM meta.transform_scope WHERE source = 'dock_stations' AND is_changed = 1 AND is_held = 1;

    -- When one is unloaded, older descriptions count again, so all are judged again.
    IF EXISTS (SELECT 1 FROM meta.transform_scope WHERE source = 'dock_stations' AND is_held = 0)
    BEGIN
        DELETE FROM work.dock_stations_file;
        DELETE FROM core.dock_station;

        INSERT INTO #list_load (load_id)
        SELECT load_id FROM meta.transform_scope WHERE source = 'dock_stations' AND is_changed = 0 AND is_held = 1;
    END;

    DECLARE @first_list_load int = (SELECT MIN(load_id) FROM #list_load);

    INSERT INTO work.dock_stations_file (load_id, snapshot_utc)
    SELECT DISTINCT load_id, snapshot_utc
    FROM staging.dock_stations
    WHERE load_id >= @first_list_load AND load_id IN (SELECT load_id FROM #list_load);

    CREATE TABLE #judged_load (load_id int NOT NULL);
    INSERT INTO #judged_load (load_id)
    SELECT DISTINCT load_id
    FROM work.dock_stations_file
    WHERE snapshot_utc IN (
        SELECT snapshot_utc FROM work.dock_stations_file WHERE load_id IN (SELECT load_id FROM #list_load));

    -- A file may hold several snapshots, and its account needs every file that shares one of them.
    CREATE TABLE #compared_load (load_id int NOT NULL);
    INSERT INTO #compared_load (load_id)
    SELECT DISTINCT load_id
    FROM work.dock_stations_file
    WHERE snapshot_utc IN (
        SELECT snapshot_utc FROM work.dock_stations_file WHERE load_id IN (SELECT load_id FROM #judged_load));

    DECLARE @first_compared_load int = (SELECT MIN(load_id) FROM #compared_load);

    CREATE TABLE #line (
        load_id int NOT NULL,
        snapshot_utc datetime2(0) NOT NULL,
        feed_station_id nvarchar(100) COLLATE Latin1_General_BIN2 NOT NULL,
        short_name nvarchar(100) COLLATE DATABASE_DEFAULT NULL,
        station_name nvarchar(200) COLLATE DATABASE_DEFAULT NULL,
        latitude float NULL,
        longitude float NULL,
        capacity int NULL,
        copy_number bigint NOT NULL
    );

    -- The values choose between copies of a station in one snapshot, so the order of loads changes no description.
    WITH numbered AS (
        SELECT
            load_id, snapshot_utc, feed_station_id, short_name, station_name, latitude, longitude, capacity,
            ROW_NUMBER() OVER (
                PARTITION BY snapshot_utc, feed_station_id COLLATE Latin1_General_BIN2
                ORDER BY
                    short_name COLLATE Latin1_General_BIN2 DESC, station_name COLLATE Latin1_General_BIN2 DESC,
                    capacity DESC, latitude DESC, longitude DESC, load_id, line_number) AS copy_number
        FROM staging.dock_stations
        WHERE load_id >= @first_compared_load AND load_id IN (SELECT load_id FROM #compared_load)
    )
    INSERT INTO #line (
        load_id, snapshot_utc, feed_station_id, short_name, station_name, latitude, longitude, capacity, copy_number)
    SELECT load_id, snapshot_utc, feed_station_id, short_name, station_name, latitude, longitude, capacity, copy_number
    FROM numbered
    WHERE load_id IN (SELECT load_id FROM #judged_load);

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT load_id, 'kept', COUNT_BIG(*) FROM #line WHERE copy_number = 1 GROUP BY load_id
    UNION ALL
    SELECT load_id, 'duplicate', COUNT_BIG(*) FROM #line WHERE copy_number > 1 GROUP BY load_id;

    -- The last part gives new stations their keys, and writes the stations.
    DECLARE @last_key int = (SELECT COALESCE(MAX(feed_station_key), 0) FROM work.dock_station_id);

    WITH new_ids AS (
        SELECT feed_station_id FROM #seen
        UNION
        SELECT feed_station_id FROM #line
        EXCEPT
        SELECT feed_station_id FROM work.dock_station_id
    )
    INSERT INTO work.dock_station_id (feed_station_key, feed_station_id)
    SELECT @last_key + ROW_NUMBER() OVER (ORDER BY feed_station_id), feed_station_id
    FROM new_ids;

    UPDATE known
    SET status_load_id = seen.load_id
    FROM work.dock_station_id AS known
    JOIN #seen AS seen ON seen.feed_station_id = known.feed_station_id
    WHERE known.status_load_id IS NULL;

    CREATE TABLE #newest (feed_station_key int NOT NULL, snapshot_utc datetime2(0) NOT NULL);
    INSERT INTO #newest (feed_station_key, snapshot_utc)
    SELECT known.feed_station_key, MAX(line.snapshot_utc)
    FROM #line AS line
    JOIN work.dock_station_id AS known ON known.feed_station_id = line.feed_station_id
    WHERE line.copy_number = 1
    GROUP BY known.feed_station_key;

    DELETE FROM core.dock_station
    WHERE EXISTS (
        SELECT 1
        FROM #newest AS newest
        WHERE newest.feed_station_key = dock_station.feed_station_key
            AND newest.snapshot_utc >= COALESCE(dock_station.described_utc, newest.snapshot_utc));

    INSERT INTO core.dock_station (
        feed_station_key, feed_station_id, short_name, station_name, latitude, longitude, capacity, described_utc)
    SELECT
        known.feed_station_key, known.feed_station_id, line.short_name, line.station_name, line.latitude,
        line.longitude, line.capacity, line.snapshot_utc
    FROM #newest AS newest
    JOIN work.dock_station_id AS known ON known.feed_station_key = newest.feed_station_key
    JOIN #line AS line ON line.feed_station_id = known.feed_station_id AND line.snapshot_utc = newest.snapshot_utc
    WHERE line.copy_number = 1 AND known.feed_station_key NOT IN (SELECT feed_station_key FROM core.dock_station);

    -- A station with no description has a row for as long as a station_status file has it.
    DELETE FROM core.dock_station
    WHERE described_utc IS NULL
        AND feed_station_key IN (SELECT feed_station_key FROM work.dock_station_id WHERE status_load_id IS NULL);

    INSERT INTO core.dock_station (feed_station_key, feed_station_id)
    SELECT feed_station_key, feed_station_id
    FROM work.dock_station_id
    WHERE status_load_id IS NOT NULL AND feed_station_key NOT IN (SELECT feed_station_key FROM core.dock_station);
END;
