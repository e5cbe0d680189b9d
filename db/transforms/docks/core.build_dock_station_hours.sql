-- Fills core.dock_station_hour: one row per station and hour in which it was seen in service. It redoes the hours from
-- the snapshot before the changed ones to the snapshot after them.
CREATE PROCEDURE core.build_dock_station_hours AS
BEGIN
    DECLARE @first_hour datetime2(0);
    DECLARE @last_hour datetime2(0);
    SELECT
        @first_hour = DATETRUNC(hour, COALESCE(before_utc, from_utc)),
        @last_hour = DATETRUNC(hour, COALESCE(after_utc, until_utc))
    FROM work.dock_changed_span;

    -- A snapshot holds for at most two hours, so it reaches into at most three. New York's hours begin when UTC's do.
    CREATE TABLE #part (
        snapshot_utc datetime2(0) NOT NULL,
        hour_utc datetime2(0) NOT NULL,
        hour_start datetime2(0) NOT NULL,
        seconds int NOT NULL
    );
    WITH reached AS (
        SELECT
            shot.snapshot_utc, shot.next_utc,
            DATEADD(hour, later.hours, DATETRUNC(hour, shot.snapshot_utc)) AS hour_utc,
            DATEADD(hour, later.hours + 1, DATETRUNC(hour, shot.snapshot_utc)) AS hour_end_utc
        FROM core.dock_snapshot AS shot
        CROSS JOIN (VALUES (0), (1), (2)) AS later (hours)
        WHERE shot.next_utc > @first_hour AND shot.is_before_gap = 0
    )
    INSERT INTO #part (snapshot_utc, hour_utc, hour_start, seconds)
    SELECT
        reached.snapshot_utc,
        reached.hour_utc,
        DATEADD(minute, clock.offset_minutes, reached.hour_utc),
        DATEDIFF(
            second,
            CASE WHEN reached.snapshot_utc > reached.hour_utc THEN reached.snapshot_utc ELSE reached.hour_utc END,
            CASE WHEN reached.next_utc < reached.hour_end_utc THEN reached.next_utc ELSE reached.hour_end_utc END)
    FROM reached
    JOIN core.utc_offset AS clock ON reached.hour_utc >= clock.from_utc AND reached.hour_utc < clock.until_utc
    WHERE reached.hour_utc BETWEEN @first_hour AND @last_hour AND reached.hour_utc < reached.next_utc;

    DECLARE @from datetime2(0) = (SELECT MIN(snapshot_utc) FROM #part);
    DECLARE @until datetime2(0) = (SELECT MAX(snapshot_utc) FROM #part);

    DELETE FROM core.dock_station_hour WHERE hour_utc BETWEEN @first_hour AND @last_hour;

    INSERT INTO core.dock_station_hour (
        hour_utc, hour_start, feed_station_key, in_service_seconds, empty_seconds, full_seconds)
    SELECT
        part.hour_utc, part.hour_start, fact.feed_station_key,
        SUM(part.seconds),
        SUM(CASE WHEN fact.is_empty = 1 THEN part.seconds ELSE 0 END),
        SUM(CASE WHEN fact.is_full = 1 THEN part.seconds ELSE 0 END)
    FROM core.dock_status AS fact
    JOIN #part AS part ON part.snapshot_utc = fact.snapshot_utc
    WHERE fact.snapshot_utc BETWEEN @from AND @until AND fact.is_reading = 1
    GROUP BY part.hour_utc, part.hour_start, fact.feed_station_key
    ORDER BY part.hour_utc;
END;
