-- Fills core.bike_zone_flow: one row per month, part of the day and pair of zones. It sums the months whose trips
-- changed, and those with a dock whose zone changed, as when the shapes arrive or a station moves. It reads no trips.
CREATE PROCEDURE core.build_bike_zone_flows AS
BEGIN
    CREATE TABLE #dock (dock_key int NOT NULL, zone_id smallint NULL);
    INSERT INTO #dock (dock_key, zone_id)
    SELECT dock.dock_key, placed.zone_id
    FROM core.bike_station_dock AS dock
    LEFT JOIN core.bike_station_zone AS placed ON placed.station_key = dock.station_key;

    CREATE TABLE #moved (dock_key int NOT NULL);
    INSERT INTO #moved (dock_key)
    SELECT dock.dock_key
    FROM #dock AS dock
    JOIN work.bike_dock_zone AS counted ON counted.dock_key = dock.dock_key
    WHERE COALESCE(counted.zone_id, -1) <> COALESCE(dock.zone_id, -1);

    CREATE TABLE #month (month_start date NOT NULL);
    INSERT INTO #month (month_start)
    SELECT DATETRUNC(month, calendar_on) FROM meta.changed_day
    UNION
    SELECT month_start FROM core.bike_dock_flow WHERE start_dock_key IN (SELECT dock_key FROM #moved)
    UNION
    SELECT month_start FROM core.bike_dock_flow WHERE end_dock_key IN (SELECT dock_key FROM #moved);

    DELETE FROM work.bike_dock_zone;
    INSERT INTO work.bike_dock_zone (dock_key, zone_id)
    SELECT dock_key, zone_id FROM #dock;

    DELETE FROM core.bike_zone_flow WHERE month_start IN (SELECT month_start FROM #month);
    INSERT INTO core.bike_zone_flow (month_start, part_number, origin_zone_id, destination_zone_id, trips)
    SELECT flow.month_start, flow.part_number, origin.zone_id, destination.zone_id, SUM(flow.trips)
    FROM core.bike_dock_flow AS flow
    LEFT JOIN #dock AS origin ON origin.dock_key = flow.start_dock_key
    LEFT JOIN #dock AS destination ON destination.dock_key = flow.end_dock_key
    WHERE flow.month_start IN (SELECT month_start FROM #month)
    GROUP BY flow.month_start, flow.part_number, origin.zone_id, destination.zone_id;
END;
