-- Fills core.bike_station_dock: docks that are linked, directly or through others, share the lowest of their keys.
CREATE PROCEDURE core.build_bike_station_docks AS
BEGIN
    CREATE TABLE #reach (dock_key int NOT NULL, linked_dock_key int NOT NULL);

    INSERT INTO #reach (dock_key, linked_dock_key)
    SELECT dock_key, dock_key FROM core.bike_dock_sighting
    UNION
    SELECT dock_key, linked_dock_key FROM core.bike_dock_link;

    -- The portable subset has no loop. Each step doubles the chain that is followed, so four follow 16 links;
    -- the check bike_station_chain fails on a longer one.
    INSERT INTO #reach (dock_key, linked_dock_key)
    SELECT near.dock_key, far.linked_dock_key FROM #reach AS near JOIN #reach AS far ON far.dock_key = near.linked_dock_key
    EXCEPT SELECT dock_key, linked_dock_key FROM #reach;

    INSERT INTO #reach (dock_key, linked_dock_key)
    SELECT near.dock_key, far.linked_dock_key FROM #reach AS near JOIN #reach AS far ON far.dock_key = near.linked_dock_key
    EXCEPT SELECT dock_key, linked_dock_key FROM #reach;

    INSERT INTO #reach (dock_key, linked_dock_key)
    SELECT near.dock_key, far.linked_dock_key FROM #reach AS near JOIN #reach AS far ON far.dock_key = near.linked_dock_key
    EXCEPT SELECT dock_key, linked_dock_key FROM #reach;

    INSERT INTO #reach (dock_key, linked_dock_key)
    SELECT near.dock_key, far.linked_dock_key FROM #reach AS near JOIN #reach AS far ON far.dock_key = near.linked_dock_key
    EXCEPT SELECT dock_key, linked_dock_key FROM #reach;

    DELETE FROM core.bike_station_dock;

    INSERT INTO core.bike_station_dock (dock_key, station_key)
    SELECT dock_key, MIN(linked_dock_key)
    FROM #reach
    GROUP BY dock_key;
END;
