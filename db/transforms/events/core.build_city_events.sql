-- Fills core.city_event, one row per staged line with the first rule that it breaks, and core.city_event_hour, one row
-- per kept event and hour around it. The lists are small and revise each other, so all are judged again.
CREATE PROCEDURE core.build_city_events AS
BEGIN
    DECLARE @minutes_in_day int = 1440;
    DECLARE @assumed_minutes int = 180;
    DECLARE @crowd_hours int = 2;

    CREATE TABLE #line (
        load_id int NOT NULL,
        line_number bigint NOT NULL,
        edition_number int NOT NULL,
        event_id nvarchar(200) COLLATE DATABASE_DEFAULT NULL,
        name_key nvarchar(400) COLLATE DATABASE_DEFAULT NOT NULL,
        station_id nvarchar(100) COLLATE DATABASE_DEFAULT NOT NULL, -- empty where the list gives none
        event_on date NOT NULL,
        start_minute int NULL,
        end_minute int NULL
    );
    INSERT INTO #line (
        load_id, line_number, edition_number, event_id, name_key, station_id, event_on, start_minute, end_minute)
    SELECT
        line.load_id, line.line_number, edition.edition_number, line.event_id,
        UPPER(REPLACE(line.event_name, N' ', N'')),
        -- An id that was stored as a float, such as 318.0, loses its point and zeros.
        CASE
            WHEN TRY_CAST(line.venue_station_id AS decimal(12, 3)) % 1 = 0
                THEN CAST(CAST(TRY_CAST(line.venue_station_id AS decimal(12, 3)) AS int) AS nvarchar(40))
            ELSE COALESCE(UPPER(line.venue_station_id), N'')
        END,
        line.event_on, started.minute_of_day, ended.minute_of_day
    FROM staging.city_events AS line
    JOIN meta.load_edition AS edition ON edition.load_id = line.load_id
    LEFT JOIN work.city_event_time AS started ON started.spelling = line.start_time
    LEFT JOIN work.city_event_time AS ended ON ended.spelling = line.end_time
    WHERE line.load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1);

    -- A newer list holds the same event if two of three things agree: the id, the name, and the day and station.
    -- So an event may be renumbered, renamed or moved, and lists that each count from 1 do not collide.
    CREATE TABLE #superseded (load_id int NOT NULL, line_number bigint NOT NULL);
    INSERT INTO #superseded (load_id, line_number)
    SELECT line.load_id, line.line_number
    FROM #line AS line
    JOIN #line AS newer ON newer.event_on = line.event_on AND newer.station_id = line.station_id
    WHERE newer.edition_number > line.edition_number
        AND (newer.name_key = line.name_key OR newer.event_id = line.event_id)
    UNION
    SELECT line.load_id, line.line_number
    FROM #line AS line
    JOIN #line AS newer ON newer.event_id = line.event_id AND newer.name_key = line.name_key
    WHERE newer.edition_number > line.edition_number;

    DELETE FROM core.city_event;

    WITH timed AS (
        SELECT
            line.*,
            CAST(calendar.calendar_on AS datetime2(0)) AS midnight,
            CASE
                WHEN line.start_minute IS NULL THEN 'all_day'
                WHEN line.end_minute IS NULL OR line.end_minute = line.start_minute THEN 'end_assumed'
                ELSE 'stated'
            END AS timing,
            ROW_NUMBER() OVER (
                PARTITION BY line.load_id, line.event_on, line.station_id, line.name_key, line.start_minute
                ORDER BY line.line_number DESC
            ) AS copy_number
        FROM #line AS line
        LEFT JOIN core.calendar_hour AS calendar ON calendar.calendar_on = line.event_on AND calendar.hour_of_day = 0
    )
    INSERT INTO core.city_event (
        load_id, line_number, event_id, event_name, event_type, venue, station_id, event_on, starts_at, ends_at,
        timing, expected_attendance, listed_by, exclusion)
    SELECT
        timed.load_id, timed.line_number, timed.event_id, listed.event_name, listed.event_type, listed.venue,
        NULLIF(timed.station_id, N''),
        timed.event_on,
        DATEADD(minute, COALESCE(timed.start_minute, 0), timed.midnight),
        DATEADD(
            minute,
            CASE
                WHEN timed.timing = 'all_day' THEN @minutes_in_day
                WHEN timed.timing = 'end_assumed' THEN timed.start_minute + @assumed_minutes
                WHEN timed.end_minute < timed.start_minute THEN timed.end_minute + @minutes_in_day
                ELSE timed.end_minute
            END,
            timed.midnight),
        timed.timing, listed.expected_attendance, listed.listed_by,
        CASE
            WHEN timed.midnight IS NULL THEN 'outside_calendar'
            WHEN timed.copy_number > 1 THEN 'duplicate'
            WHEN superseded.load_id IS NOT NULL THEN 'superseded'
        END
    FROM timed
    JOIN staging.city_events AS listed ON listed.load_id = timed.load_id AND listed.line_number = timed.line_number
    LEFT JOIN #superseded AS superseded
        ON superseded.load_id = timed.load_id AND superseded.line_number = timed.line_number;

    -- The hours lie between the day before the event's day and the second day after it.
    DELETE FROM core.city_event_hour;
    WITH nearby_days AS (
        SELECT
            listed.load_id, listed.line_number, listed.starts_at, listed.ends_at,
            CAST(DATEADD(day, shift.days_later, listed.starts_at) AS date) AS calendar_on
        FROM core.city_event AS listed
        CROSS JOIN (VALUES (-1), (0), (1), (2)) AS shift (days_later)
        WHERE listed.exclusion IS NULL
    )
    INSERT INTO core.city_event_hour (load_id, line_number, hour_start)
    SELECT nearby_days.load_id, nearby_days.line_number, calendar.hour_start
    FROM nearby_days
    JOIN core.calendar_hour AS calendar ON calendar.calendar_on = nearby_days.calendar_on
    WHERE calendar.hour_start >= DATEADD(hour, -@crowd_hours, DATETRUNC(hour, nearby_days.starts_at))
        AND calendar.hour_start < DATEADD(hour, @crowd_hours, nearby_days.ends_at);

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT load_id, COALESCE(exclusion, 'kept'), COUNT_BIG(*)
    FROM core.city_event
    GROUP BY load_id, exclusion;
END;
