-- Fills core.bike_covered_day: one row per system and day that a file covers. On which days does no trip mean no
-- demand, rather than no data?
CREATE PROCEDURE core.build_bike_coverage AS
BEGIN
    DELETE FROM core.bike_covered_day;

    WITH files AS (
        SELECT
            file_load.load_id, file_load.series, file_load.file_month,
            CASE
                WHEN file_load.is_publisher_name = 1
                    AND file_load.series IS NOT NULL
                    AND file_load.file_month IS NOT NULL
                    THEN 1
                ELSE 0
            END AS is_whole_month
        FROM meta.file_load AS file_load
        JOIN meta.transform_scope AS scope ON scope.load_id = file_load.load_id AND scope.is_held = 1
        WHERE scope.source = 'bike_trips'
    ),
    -- Duplicates and trips that break a rule count here, so that what a file covers depends on that file alone.
    file_days AS (
        SELECT totals.load_id, totals.started_on, SUM(totals.row_count) AS trips
        FROM work.bike_load_day AS totals
        JOIN files ON files.load_id = totals.load_id AND files.is_whole_month = 0
        WHERE totals.outcome <> 'outside_area'
        GROUP BY totals.load_id, totals.started_on
    ),
    ranked_days AS (
        SELECT
            load_id, trips,
            ROW_NUMBER() OVER (PARTITION BY load_id ORDER BY trips) AS day_rank,
            COUNT(*) OVER (PARTITION BY load_id) AS day_count
        FROM file_days
    ),
    -- The two middle days are added, which gives twice the median as a whole number.
    medians AS (
        SELECT load_id, MIN(trips) + MAX(trips) AS twice_median_trips
        FROM ranked_days
        WHERE day_rank IN ((day_count + 1) / 2, (day_count + 2) / 2)
        GROUP BY load_id
    ),
    file_systems AS (
        SELECT
            sighting.load_id, station.system_name,
            SUM(sighting.departures) AS departures,
            SUM(SUM(sighting.departures)) OVER (PARTITION BY sighting.load_id) AS file_departures
        FROM work.bike_dock_sighting AS sighting
        JOIN core.bike_station_dock AS member ON member.dock_key = sighting.dock_key
        JOIN core.bike_station AS station ON station.station_key = member.station_key
        WHERE sighting.departures > 0
        GROUP BY sighting.load_id, station.system_name
    )
    INSERT INTO core.bike_covered_day (system_name, calendar_on)
    -- A file under the publisher's own name covers its whole month.
    SELECT files.series, calendar.calendar_on
    FROM files
    JOIN core.calendar_hour AS calendar
        ON calendar.month_start = files.file_month AND calendar.hour_of_day = 0
    WHERE files.is_whole_month = 1
    UNION
    -- Any other file covers the days that have at least a tenth of its median day's trips (1/20 of twice the median),
    -- for each system that has at least 1/200 of its departures. A few stray trips thus cover nothing.
    SELECT file_systems.system_name, file_days.started_on
    FROM file_days
    JOIN medians ON medians.load_id = file_days.load_id
    JOIN file_systems ON file_systems.load_id = file_days.load_id
    WHERE 20 * file_days.trips >= medians.twice_median_trips
        AND 200 * file_systems.departures >= file_systems.file_departures;
END;
