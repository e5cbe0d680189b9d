-- Fills core.bike_station: one row per station with a trip, under its newest id, name and position.
CREATE PROCEDURE core.build_bike_stations AS
BEGIN
    -- Each station's system is remembered, so that the last step can tell whether it has changed.
    CREATE TABLE #old_system (
        station_key int NOT NULL,
        system_name varchar(40) COLLATE DATABASE_DEFAULT NOT NULL
    );
    INSERT INTO #old_system (station_key, system_name)
    SELECT station_key, system_name FROM core.bike_station;

    DELETE FROM core.bike_station;

    WITH service AS (
        SELECT
            member.station_key,
            MIN(CASE WHEN totals.departures > 0 THEN totals.calendar_on END) AS first_service_on,
            MAX(CASE WHEN totals.departures > 0 THEN totals.calendar_on END) AS last_service_on,
            SUM(totals.departures) AS departures,
            SUM(totals.arrivals) AS arrivals
        FROM core.bike_dock_day AS totals
        JOIN core.bike_station_dock AS member ON member.dock_key = totals.dock_key
        GROUP BY member.station_key
    ),
    -- The newest name and position rank first. A position seen only once may be an e-bike's GPS error, and one with no
    -- station id is rounded, so both rank after the others. A dock with no id has its name as its id.
    sightings AS (
        SELECT
            member.station_key, dock.station_id, sighting.station_name, sighting.latitude, sighting.longitude,
            sighting.position_sightings, file_load.series,
            ROW_NUMBER() OVER (
                PARTITION BY member.station_key
                ORDER BY
                    CASE
                        WHEN sighting.station_name IS NULL THEN 2
                        WHEN sighting.station_name = dock.station_id THEN 1
                        ELSE 0
                    END,
                    sighting.last_seen_on DESC, sighting.sightings DESC,
                    sighting.station_name COLLATE Latin1_General_BIN2, dock.station_id) AS name_rank,
            ROW_NUMBER() OVER (
                PARTITION BY member.station_key
                ORDER BY
                    CASE
                        WHEN sighting.latitude IS NULL THEN 3
                        WHEN sighting.station_name = dock.station_id THEN 2
                        WHEN sighting.position_sightings = 1 THEN 1
                        ELSE 0
                    END,
                    sighting.last_seen_on DESC, sighting.sightings DESC, sighting.latitude,
                    sighting.longitude) AS position_rank
        FROM work.bike_dock_sighting AS sighting
        JOIN core.bike_dock AS dock ON dock.dock_key = sighting.dock_key
        JOIN core.bike_station_dock AS member ON member.dock_key = sighting.dock_key
        JOIN meta.file_load AS file_load ON file_load.load_id = sighting.load_id
    ),
    newest AS (
        SELECT
            station_key,
            MAX(CASE WHEN name_rank = 1 THEN station_id END) AS station_id,
            MAX(CASE WHEN name_rank = 1 THEN COALESCE(station_name, station_id) END) AS station_name,
            MAX(CASE WHEN position_rank = 1 THEN latitude END) AS latitude,
            MAX(CASE WHEN position_rank = 1 THEN longitude END) AS longitude,
            MAX(CASE WHEN position_rank = 1 THEN position_sightings END) AS position_sightings,
            MAX(series) AS series
        FROM sightings
        GROUP BY station_key
    ),
    located AS (
        SELECT
            newest.*,
            -- An id of the newer layout tells the system. It is trusted unless a position was seen more than once.
            CASE
                WHEN latitude IS NOT NULL AND position_sightings > 1 THEN NULL
                WHEN station_id LIKE N'JC%' OR station_id LIKE N'HB%' THEN 'jersey_city'
                WHEN station_id LIKE N'[0-9][0-9][0-9][0-9].[0-9][0-9]' THEN 'new_york'
            END AS system_by_id,
            -- Jersey City is west of two straight lines that run up the middle of the Hudson. Bay Ridge in Brooklyn is
            -- west of them too, but south of latitude 40.66.
            CASE
                WHEN latitude > 40.66e0
                    AND (longitude < -74.029e0 OR longitude < -74.023e0 + 0.55e0 * (latitude - 40.735e0))
                    THEN 'jersey_city'
                WHEN latitude IS NOT NULL THEN 'new_york'
            END AS system_by_position
        FROM newest
    ),
    named AS (
        SELECT
            located.station_key, located.station_id, located.station_name,
            -- A position across the river from the id's system is where the bike last was, and not the station's.
            CASE WHEN system_by_id <> system_by_position THEN NULL ELSE located.latitude END AS latitude,
            CASE WHEN system_by_id <> system_by_position THEN NULL ELSE located.longitude END AS longitude,
            COALESCE(system_by_id, system_by_position, located.series, 'new_york') AS system_name,
            service.first_service_on, service.last_service_on, service.departures, service.arrivals,
            N' ' + located.station_name + N' ' AS words,
            COUNT(*) OVER (PARTITION BY located.station_name) AS namesakes
        FROM located
        JOIN service ON service.station_key = located.station_key
    )
    INSERT INTO core.bike_station (
        station_key, station_id, station_name, station_label, latitude, longitude, system_name, is_depot,
        first_service_on, last_service_on, departures, arrivals)
    SELECT
        station_key,
        station_id,
        station_name,
        CASE WHEN namesakes > 1 THEN station_name + N' (' + station_id + N')' ELSE station_name END,
        latitude,
        longitude,
        system_name,
        CASE
            -- A depot is one of the operator's own sites, which are known by their ids or by words in their names.
            WHEN station_id LIKE N'SYS%' OR words LIKE N'%[^a-z]depot[^a-z]%' OR words LIKE N'%[^a-z]test[^a-z]%'
                OR words LIKE N'%[^a-z]lab[^a-z]%'
                OR words LIKE N'%[^a-z]warehouse[^a-z]%'
                OR words LIKE N'%[^a-z]workshop[^a-z]%'
                OR words LIKE N'% tech shop %' OR words LIKE N'% loading dock%'
                OR words LIKE N' NYCBS%' OR words LIKE N' JCBS%' OR words LIKE N' 8D %' THEN 1
            ELSE 0
        END,
        first_service_on,
        last_service_on,
        departures,
        arrivals
    FROM named;

    -- A station that turns out to be across the river takes its whole history to the other system.
    INSERT INTO meta.transform_change (kind)
    SELECT DISTINCT 'everything'
    FROM core.bike_station AS station
    JOIN #old_system AS old_system ON old_system.station_key = station.station_key
    WHERE old_system.system_name <> station.system_name;
END;
