-- Fills core.bike_trip: one row per distinct trip. It judges again every line of the days that changed loads touch, and
-- puts the copies, the trips outside the area and those that break a rule in core.bike_line_left_out.
CREATE PROCEDURE core.build_bike_trips AS
BEGIN
    DECLARE @last_millisecond_of_day int = 86399999;
    DECLARE @minutes_per_day int = 1440;

    -- The days that each load covers: the new loads' from their lines, and the others' from the last run.
    CREATE TABLE #load_day (load_id int NOT NULL, started_on date NOT NULL);

    INSERT INTO #load_day (load_id, started_on)
    SELECT DISTINCT line.load_id, line.started_on
    FROM core.bike_line AS line
    JOIN meta.transform_scope AS scope
        ON scope.load_id = line.load_id AND scope.is_changed = 1 AND scope.is_held = 1
    UNION
    SELECT load_id, started_on
    FROM work.bike_load_day
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 0);

    -- The days to judge again: those of the changed loads, and those on which a ride has become, or is no longer, a
    -- copy of a ride on an earlier day.
    CREATE TABLE #day (started_on date NOT NULL);

    INSERT INTO #day (started_on)
    SELECT started_on
    FROM #load_day
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1)
    UNION
    SELECT started_on
    FROM work.bike_load_day
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1)
    UNION
    SELECT started_on FROM work.bike_redated_day;

    -- A time that is rounded up to midnight moves to the next day. So a line at midnight with no trusted id may be a
    -- copy of a line of the day before, and its day is judged again along with that one.
    CREATE TABLE #midnight (started_on date NOT NULL, start_minute bigint NOT NULL);

    DECLARE @first_midnight datetime2(3) = (SELECT MIN(started_on) FROM #day);
    DECLARE @last_midnight datetime2(3) = (
        SELECT MAX(started_on)
        FROM #load_day
        WHERE started_on IN (SELECT started_on FROM #day)
            OR DATEDIFF(day, (SELECT MAX(started_on) FROM #day), started_on) = 1
    );

    INSERT INTO #midnight (started_on, start_minute)
    SELECT DISTINCT line.started_on, line.start_minute
    FROM core.bike_line AS line
    JOIN meta.transform_scope AS scope ON scope.load_id = line.load_id AND scope.is_held = 1
    WHERE line.started_at BETWEEN @first_midnight AND @last_midnight
        AND line.started_at = CAST(line.started_on AS datetime2(3))
        AND line.trusted_ride_id IS NULL;

    INSERT INTO #day (started_on)
    SELECT midnight.started_on
    FROM #midnight AS midnight
    JOIN #day AS day_before ON DATEDIFF(day, day_before.started_on, midnight.started_on) = 1
    EXCEPT
    SELECT started_on FROM #day;

    -- The bounds and the list of loads let a columnstore skip the rest of history.
    DECLARE @from datetime2(3) = (SELECT MIN(started_on) FROM #day);
    DECLARE @until datetime2(3) = (
        SELECT DATEADD(millisecond, @last_millisecond_of_day, CAST(MAX(started_on) AS datetime2(3)))
        FROM #day
    );

    CREATE TABLE #load (load_id int NOT NULL);
    INSERT INTO #load (load_id)
    SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND source = 'bike_trips'
    UNION SELECT load_id FROM work.bike_load_day WHERE started_on IN (SELECT started_on FROM #day);

    -- The days whose totals will change: the days judged again, and those on which their old trips ended.
    CREATE TABLE #touched (calendar_on date NOT NULL);
    INSERT INTO #touched (calendar_on)
    SELECT started_on FROM #day
    UNION
    SELECT DISTINCT CAST(ended_at AS date)
    FROM core.bike_trip
    WHERE started_at BETWEEN @from AND @until
        AND CAST(started_at AS date) IN (SELECT started_on FROM #day);

    DELETE FROM core.bike_trip
    WHERE started_at BETWEEN @from AND @until
        AND CAST(started_at AS date) IN (SELECT started_on FROM #day);
    DELETE FROM core.bike_line_left_out WHERE started_on IN (SELECT started_on FROM #day);
    DELETE FROM work.bike_load_day WHERE started_on IN (SELECT started_on FROM #day);

    -- Leave out the lines that start outside the area, and those whose ride id already started on an earlier day.
    INSERT INTO core.bike_line_left_out (load_id, line_number, started_on, outcome, redated_ride_id)
    SELECT
        line.load_id, line.line_number, line.started_on,
        CASE WHEN line.is_outside_area = 1 THEN 'outside_area' ELSE 'duplicate' END,
        later.ride_id
    FROM core.bike_line AS line
    LEFT JOIN core.bike_later_ride AS later
        ON later.ride_id = line.ride_id AND later.started_on = line.started_on
    WHERE line.started_at BETWEEN @from AND @until
        AND line.load_id IN (SELECT load_id FROM #load)
        AND line.started_on IN (SELECT started_on FROM #day)
        AND (line.is_outside_area = 1 OR later.ride_id IS NOT NULL);

    -- Of copies that are equally good, the one in the first file by name is kept, whenever it was loaded.
    CREATE TABLE #file (
        load_id int NOT NULL,
        file_rank bigint NOT NULL,
        series varchar(40) COLLATE DATABASE_DEFAULT NULL
    );

    INSERT INTO #file (load_id, file_rank, series)
    SELECT
        load_id,
        ROW_NUMBER() OVER (
            ORDER BY is_publisher_name DESC, file_name COLLATE Latin1_General_BIN2, content_hash, load_id),
        series
    FROM meta.file_load
    WHERE load_id IN (SELECT load_id FROM #load_day);

    -- Lines that agree in the six same_ columns are copies of one trip. Copies are few, so they are found by counting,
    -- and only they are sorted. Counting by three of the six columns finds them all at half the cost.
    CREATE TABLE #repeated (
        same_ride nvarchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
        same_bike int NOT NULL,
        same_start datetime2(3) NOT NULL
    );

    WITH repeated AS (
        SELECT same_ride, same_bike, same_start
        FROM core.bike_candidate
        WHERE started_at BETWEEN @from AND @until
            AND load_id IN (SELECT load_id FROM #load)
            AND is_outside_area = 0
        GROUP BY same_ride, same_bike, same_start
        HAVING COUNT_BIG(*) > 1
    )
    INSERT INTO #repeated (same_ride, same_bike, same_start)
    SELECT same_ride, same_bike, same_start
    FROM repeated
    LEFT JOIN core.bike_later_ride AS later
        ON later.ride_id = same_ride AND later.started_on = CAST(same_start AS date)
    WHERE CAST(same_start AS date) IN (SELECT started_on FROM #day) AND later.ride_id IS NULL;

    DECLARE @first_copy datetime2(3) = (SELECT MIN(same_start) FROM #repeated);
    DECLARE @last_copy datetime2(3) = (
        SELECT DATEADD(millisecond, @last_millisecond_of_day, DATETRUNC(day, MAX(same_start)))
        FROM #repeated
    );

    -- One copy of each trip is kept. It is chosen by its values, so the order of the loads does not change the trip.
    WITH copies AS (
        SELECT
            lines.load_id, lines.line_number, lines.started_on,
            ROW_NUMBER() OVER (
                PARTITION BY lines.same_ride, lines.same_bike, lines.same_dock, lines.same_start, lines.same_end,
                    lines.same_load
                ORDER BY CASE WHEN lines.end_spelling IS NULL THEN 1 ELSE 0 END,
                    CASE WHEN lines.start_spelling IS NULL THEN 1 ELSE 0 END, lines.unit_ms,
                    lines.end_spelling DESC, lines.start_spelling DESC, lines.started_at DESC, lines.ended_at DESC,
                    lines.stated_duration_seconds DESC, lines.is_member DESC, lines.is_electric DESC,
                    lines.start_latitude DESC, lines.start_longitude DESC,
                    lines.end_latitude DESC, lines.end_longitude DESC,
                    lines.bike_id DESC, lines.birth_year DESC, lines.gender DESC, files.file_rank, lines.line_number
            ) AS copy_number
        FROM core.bike_candidate AS lines
        JOIN #file AS files ON files.load_id = lines.load_id
        JOIN #repeated AS repeated
            ON repeated.same_ride = lines.same_ride
            AND repeated.same_bike = lines.same_bike
            AND repeated.same_start = lines.same_start
        WHERE lines.started_at BETWEEN @first_copy AND @last_copy
            AND lines.load_id IN (SELECT load_id FROM #load)
            AND lines.is_outside_area = 0
            AND lines.is_identified = 1
    )
    INSERT INTO core.bike_line_left_out (load_id, line_number, started_on, outcome, redated_ride_id)
    SELECT load_id, line_number, started_on, 'duplicate', NULL FROM copies WHERE copy_number > 1;

    -- Other copies are found by resemblance, which costs more. It is tried only around the minutes in which a line has
    -- no trusted id, on the days that several loads cover, and around the midnights found above.
    CREATE TABLE #shared_day (started_on date NOT NULL);

    INSERT INTO #shared_day (started_on)
    SELECT started_on
    FROM #load_day
    WHERE started_on IN (SELECT started_on FROM #day)
    GROUP BY started_on
    HAVING COUNT_BIG(*) > 1;

    DECLARE @first_shared datetime2(3) = (SELECT MIN(started_on) FROM #shared_day);
    DECLARE @last_shared datetime2(3) = (
        SELECT DATEADD(millisecond, @last_millisecond_of_day, CAST(MAX(started_on) AS datetime2(3)))
        FROM #shared_day
    );

    CREATE TABLE #minute (compared_on date NOT NULL, start_minute bigint NOT NULL);

    WITH untrusted AS (
        SELECT DISTINCT started_on, start_minute
        FROM core.bike_line
        WHERE started_at BETWEEN @first_shared AND @last_shared
            AND load_id IN (SELECT load_id FROM #load)
            AND started_on IN (SELECT started_on FROM #shared_day)
            AND trusted_ride_id IS NULL
    )
    INSERT INTO #minute (compared_on, start_minute)
    SELECT started_on, start_minute + step.minutes
    FROM untrusted
    CROSS JOIN (VALUES (-1), (0), (1)) AS step (minutes)
    -- These minutes stay within their day.
    WHERE (start_minute + step.minutes) / @minutes_per_day = start_minute / @minutes_per_day
    UNION
    SELECT midnight.started_on, midnight.start_minute + step.minutes
    FROM #midnight AS midnight
    CROSS JOIN (VALUES (-1), (0)) AS step (minutes)
    WHERE midnight.started_on IN (SELECT started_on FROM #day)
        AND EXISTS (
            SELECT 1
            FROM #load_day AS own
            JOIN #load_day AS other ON other.load_id <> own.load_id
            WHERE own.started_on = midnight.started_on AND DATEDIFF(day, other.started_on, midnight.started_on) = 1);

    DECLARE @first_compared datetime2(3) = (
        SELECT DATEADD(minute, -1, CAST(MIN(compared_on) AS datetime2(3))) FROM #minute
    );
    DECLARE @last_compared datetime2(3) = (
        SELECT DATEADD(millisecond, @last_millisecond_of_day, CAST(MAX(compared_on) AS datetime2(3)))
        FROM #minute
    );

    WITH left_out AS (
        SELECT load_id, line_number, started_on
        FROM core.bike_line_left_out
        WHERE started_on IN (SELECT compared_on FROM #minute)
    ),
    remaining AS (
        SELECT
            line.*, minutes.compared_on, files.file_rank, files.series,
            CASE WHEN line.trusted_ride_id IS NULL THEN 0 ELSE 1 END AS has_trusted_id
        FROM core.bike_candidate AS line
        JOIN #minute AS minutes ON minutes.start_minute = line.start_minute
        JOIN #file AS files ON files.load_id = line.load_id
        LEFT JOIN left_out
            ON left_out.load_id = line.load_id
            AND left_out.line_number = line.line_number
            AND left_out.started_on = minutes.compared_on
        WHERE line.started_at BETWEEN @first_compared AND @last_compared
            AND line.is_outside_area = 0
            AND left_out.load_id IS NULL
    ),
    -- One line cannot show whether its times were cut or its stations dropped, but its load's lines of that day do.
    described AS (
        SELECT
            remaining.*,
            MIN(unit_ms) OVER (PARTITION BY load_id, compared_on) AS load_unit_ms,
            SIGN(COUNT(start_id_key) OVER (PARTITION BY load_id, compared_on)) AS has_starts,
            SIGN(COUNT(end_id_key) OVER (PARTITION BY load_id, compared_on)) AS has_ends,
            SIGN(COUNT(bike_id) OVER (PARTITION BY load_id, compared_on)) AS has_bikes,
            SIGN(COUNT(start_latitude) OVER (PARTITION BY load_id, compared_on)) AS has_positions,
            SIGN(COUNT(is_member) OVER (PARTITION BY load_id, compared_on)) AS has_riders
        FROM remaining
    )
    INSERT INTO work.bike_compared_line (
        compared_key, compared_on, load_id, line_number, series, preference, unit_ms, has_trusted_id, started_on,
        started_at, ended_at, start_minute, end_minute, start_id_key, end_id_key, start_station_name, end_station_name,
        start_latitude, start_longitude, bike_id, is_member)
    SELECT
        ROW_NUMBER() OVER (ORDER BY compared_on, started_at, file_rank, line_number),
        compared_on, load_id, line_number, series,
        -- Finer times are preferred, then a trusted id, and then the load that has dropped fewer columns.
        DENSE_RANK() OVER (
            ORDER BY load_unit_ms, has_trusted_id DESC,
                has_starts + has_ends + has_bikes + has_positions + has_riders DESC, file_rank),
        load_unit_ms, has_trusted_id, started_on, started_at, ended_at, start_minute, end_minute,
        CASE WHEN has_starts = 1 THEN COALESCE(start_id_key, 0) END,
        CASE WHEN has_ends = 1 THEN COALESCE(end_id_key, 0) END,
        start_station_name, end_station_name, start_latitude, start_longitude, bike_id, is_member
    FROM described;

    INSERT INTO core.bike_line_left_out (load_id, line_number, started_on, outcome, redated_ride_id)
    SELECT load_id, line_number, started_on, 'duplicate', NULL FROM work.bike_copied_line;

    DELETE FROM work.bike_compared_line;

    -- Every line that was not left out is a trip. This is an outer join because, for a NOT EXISTS, DuckDB would first
    -- gather the key of every line.
    WITH left_out AS (
        SELECT load_id AS left_load_id, line_number AS left_line_number
        FROM core.bike_line_left_out
        WHERE started_on IN (SELECT started_on FROM #day)
    )
    INSERT INTO core.bike_trip (
        started_at, ended_at, duration_seconds, start_dock_key, end_dock_key, start_latitude, start_longitude,
        end_latitude, end_longitude, is_member, is_electric, bike_id, birth_year, gender, load_id, line_number)
    SELECT
        started_at, ended_at, duration_seconds, start_dock_key, end_dock_key, start_latitude, start_longitude,
        end_latitude, end_longitude, is_member, is_electric, bike_id, birth_year, gender, load_id, line_number
    FROM core.bike_timed_candidate
    LEFT JOIN left_out ON left_load_id = load_id AND left_line_number = line_number
    WHERE started_at BETWEEN @from AND @until
        AND load_id IN (SELECT load_id FROM #load)
        AND started_on IN (SELECT started_on FROM #day)
        AND left_load_id IS NULL;

    -- The rules judge only the copy that counts, so another copy of an excluded trip cannot take its place.
    IF EXISTS (SELECT 1 FROM core.bike_rule WHERE lowest IS NOT NULL OR highest IS NOT NULL)
    BEGIN
        INSERT INTO core.bike_line_left_out (load_id, line_number, started_on, outcome, measured)
        SELECT load_id, line_number, CAST(started_at AS date), exclusion, measured
        FROM work.bike_rule_breach
        WHERE started_at BETWEEN @from AND @until
            AND CAST(started_at AS date) IN (SELECT started_on FROM #day);

        DELETE FROM core.bike_trip
        WHERE started_at BETWEEN @from AND @until
            AND EXISTS (
                SELECT 1
                FROM core.bike_line_left_out AS left_out
                WHERE left_out.load_id = bike_trip.load_id
                    AND left_out.line_number = bike_trip.line_number
                    AND left_out.measured IS NOT NULL);
    END;

    -- Each outcome is counted from its own rows, so a line that is lost or doubled above fails the row-count check.
    INSERT INTO work.bike_load_day (load_id, started_on, outcome, row_count)
    SELECT load_id, CAST(started_at AS date), 'kept', COUNT_BIG(*)
    FROM core.bike_trip
    WHERE started_at BETWEEN @from AND @until
        AND CAST(started_at AS date) IN (SELECT started_on FROM #day)
    GROUP BY load_id, CAST(started_at AS date)
    UNION ALL
    SELECT load_id, started_on, outcome, COUNT_BIG(*)
    FROM core.bike_line_left_out
    WHERE started_on IN (SELECT started_on FROM #day)
    GROUP BY load_id, started_on, outcome;

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT load_id, outcome, SUM(row_count)
    FROM work.bike_load_day
    WHERE load_id IN (SELECT load_id FROM #load)
    GROUP BY load_id, outcome;

    -- Arrivals fall on later days, so the days on which the old and the new trips end have changed too.
    INSERT INTO #touched (calendar_on)
    SELECT DISTINCT CAST(ended_at AS date)
    FROM core.bike_trip
    WHERE started_at BETWEEN @from AND @until
        AND CAST(started_at AS date) IN (SELECT started_on FROM #day);

    INSERT INTO meta.transform_change (kind, calendar_on)
    SELECT DISTINCT 'day', calendar_on FROM #touched;
END;
