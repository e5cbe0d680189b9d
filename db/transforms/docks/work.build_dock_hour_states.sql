-- One row per whole hour of work.dock_hour and station in service. What did the station have at that hour?
-- Only the hours whose nearest snapshot has changed are redone.
CREATE PROCEDURE work.build_dock_hour_states AS
BEGIN
    DELETE stored
    FROM work.dock_hour_state AS stored
    WHERE NOT EXISTS (
        SELECT 1
        FROM work.dock_hour AS hours
        WHERE hours.hour_number = stored.hour_number
            AND hours.load_id = stored.load_id
            AND hours.snapshot_utc = stored.snapshot_utc
    );

    CREATE TABLE #missing (hour_number int NOT NULL, snapshot_utc datetime2(0) NOT NULL, load_id int NOT NULL);
    INSERT INTO #missing (hour_number, snapshot_utc, load_id)
    SELECT hour_number, snapshot_utc, load_id
    FROM work.dock_hour
    WHERE snapshot_utc IS NOT NULL AND hour_number NOT IN (SELECT DISTINCT hour_number FROM work.dock_hour_state);

    DECLARE @from_utc datetime2(0) = (SELECT MIN(snapshot_utc) FROM #missing);
    DECLARE @until_utc datetime2(0) = (SELECT MAX(snapshot_utc) FROM #missing);

    INSERT INTO work.dock_hour_state (
        hour_number, snapshot_utc, load_id, feed_station_key, bikes, docks, is_empty, is_full)
    SELECT
        missing.hour_number,
        missing.snapshot_utc,
        missing.load_id,
        reading.feed_station_key,
        reading.bikes_available,
        reading.docks_available,
        CASE WHEN reading.bikes_available IS NOT NULL THEN CAST(reading.is_empty AS int) END,
        CASE WHEN reading.docks_available IS NOT NULL THEN CAST(reading.is_full AS int) END
    FROM #missing AS missing
    JOIN core.dock_status AS reading ON reading.snapshot_utc = missing.snapshot_utc
    WHERE reading.snapshot_utc BETWEEN @from_utc AND @until_utc AND reading.is_reading = 1;

    DROP TABLE #missing;
END;
