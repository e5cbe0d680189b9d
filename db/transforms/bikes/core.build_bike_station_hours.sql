-- Fills core.bike_station_hour, redoing only the days of a station that are new, gone or differently counted.
CREATE PROCEDURE core.build_bike_station_hours AS
BEGIN
    CREATE TABLE #dock (dock_key int NOT NULL, station_key int NOT NULL, system_name varchar(40) COLLATE DATABASE_DEFAULT NOT NULL);
    INSERT INTO #dock (dock_key, station_key, system_name)
    SELECT member.dock_key, member.station_key, station.system_name
    FROM core.bike_station_dock AS member
    JOIN core.bike_station AS station ON station.station_key = member.station_key;

    CREATE TABLE #redo (station_key int NOT NULL, calendar_on date NOT NULL);

    WITH differing AS (
        SELECT
            COALESCE(wanted.station_key, built.station_key) AS station_key,
            COALESCE(wanted.calendar_on, built.calendar_on) AS calendar_on
        FROM core.bike_service_day AS wanted
        FULL JOIN core.bike_station_day AS built ON built.station_key = wanted.station_key AND built.calendar_on = wanted.calendar_on
        WHERE COALESCE(wanted.revision, -1) <> COALESCE(built.revision, -1)
    ),
    joined_docks AS (
        SELECT dock_key, station_key FROM #dock EXCEPT SELECT dock_key, station_key FROM core.bike_counted_dock
    ),
    parted_docks AS (
        SELECT dock_key, station_key FROM core.bike_counted_dock EXCEPT SELECT dock_key, station_key FROM #dock
    ),
    moved_docks AS (
        SELECT dock_key, station_key FROM joined_docks UNION ALL SELECT dock_key, station_key FROM parted_docks
    ),
    resettled_stations AS (
        SELECT counted.station_key
        FROM core.bike_counted_dock AS counted
        JOIN #dock AS dock ON dock.station_key = counted.station_key AND dock.system_name <> counted.system_name
    )
    INSERT INTO #redo (station_key, calendar_on)
    SELECT station_key, calendar_on FROM differing
    UNION
    SELECT moved_docks.station_key, totals.calendar_on
    FROM moved_docks
    JOIN core.bike_dock_day AS totals ON totals.dock_key = moved_docks.dock_key
    UNION
    SELECT station_key, calendar_on FROM core.bike_station_day WHERE station_key IN (SELECT station_key FROM resettled_stations);

    DECLARE @from datetime2(3) = (SELECT MIN(calendar_on) FROM #redo);
    DECLARE @until datetime2(3) = (SELECT DATEADD(millisecond, 86399999, CAST(MAX(calendar_on) AS datetime2(3))) FROM #redo);

    DELETE FROM core.bike_station_hour
    WHERE hour_start BETWEEN @from AND @until
        AND EXISTS (
            SELECT 1
            FROM #redo AS redo
            WHERE redo.station_key = bike_station_hour.station_key AND redo.calendar_on = CAST(bike_station_hour.hour_start AS date));

    DELETE FROM core.bike_station_day
    WHERE EXISTS (
        SELECT 1
        FROM #redo AS redo
        WHERE redo.station_key = bike_station_day.station_key AND redo.calendar_on = bike_station_day.calendar_on);

    CREATE TABLE #build (station_key int NOT NULL, calendar_on date NOT NULL, revision int NOT NULL);
    INSERT INTO #build (station_key, calendar_on, revision)
    SELECT wanted.station_key, wanted.calendar_on, wanted.revision
    FROM core.bike_service_day AS wanted
    JOIN #redo AS redo ON redo.station_key = wanted.station_key AND redo.calendar_on = wanted.calendar_on;

    WITH movements AS (
        SELECT start_dock_key AS dock_key, CAST(started_at AS date) AS calendar_on, DATEPART(hour, started_at) AS hour_of_day, 1 AS departures, 0 AS arrivals
        FROM core.bike_trip
        WHERE started_at BETWEEN @from AND @until
        UNION ALL
        SELECT end_dock_key, CAST(ended_at AS date), DATEPART(hour, ended_at), 0, 1
        FROM core.bike_trip
        WHERE ended_at BETWEEN @from AND @until
    ),
    -- By day and hour, not by time, which Babelfish cannot hash.
    counts AS (
        SELECT dock.station_key, movements.calendar_on, movements.hour_of_day, SUM(movements.departures) AS departures, SUM(movements.arrivals) AS arrivals
        FROM movements
        JOIN #dock AS dock ON dock.dock_key = movements.dock_key
        WHERE movements.calendar_on IN (SELECT DISTINCT calendar_on FROM #build)
        GROUP BY dock.station_key, movements.calendar_on, movements.hour_of_day
    )
    INSERT INTO core.bike_station_hour (station_key, hour_start, departures, arrivals)
    SELECT build.station_key, calendar.hour_start, COALESCE(counts.departures, 0), COALESCE(counts.arrivals, 0)
    FROM #build AS build
    JOIN core.calendar_hour AS calendar ON calendar.calendar_on = build.calendar_on
    LEFT JOIN counts ON counts.station_key = build.station_key AND counts.calendar_on = build.calendar_on AND counts.hour_of_day = calendar.hour_of_day
    -- The hour that the clocks skip was not quiet, so it has a row only if a file puts a trip in it.
    WHERE calendar.hour_start BETWEEN @from AND @until AND (calendar.is_skipped = 0 OR counts.station_key IS NOT NULL);

    INSERT INTO core.bike_station_day (station_key, calendar_on, revision)
    SELECT station_key, calendar_on, revision FROM #build;

    DELETE FROM core.bike_counted_dock;
    INSERT INTO core.bike_counted_dock (dock_key, station_key, system_name)
    SELECT dock_key, station_key, system_name FROM #dock;

    CREATE TABLE #month (month_start date NOT NULL);
    INSERT INTO #month (month_start)
    SELECT DISTINCT DATETRUNC(month, calendar_on) FROM #redo;

    DECLARE @revision int = (SELECT COALESCE(MAX(revision), 0) + 1 FROM core.bike_station_hour_revision);
    DELETE FROM core.bike_station_hour_revision WHERE month_start IN (SELECT month_start FROM #month);
    INSERT INTO core.bike_station_hour_revision (month_start, revision)
    SELECT month_start, @revision FROM #month;
END;
