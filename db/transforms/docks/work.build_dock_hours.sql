-- One row per whole hour of the newest days, with its nearest snapshot, and one per origin and hour to forecast.
-- Which snapshots do the risk models learn from and predict from? Both tables are small, and are filled whole.
-- The hour that the clocks skip has no row, and the hour that they repeat has one, for its first showing.
CREATE PROCEDURE work.build_dock_hours AS
BEGIN
    -- These count the days that have snapshots. The days that are learned from need two more weeks behind them.
    DECLARE @learned_days int = 28;
    DECLARE @kept_days int = 43;
    DECLARE @label_seconds int = 15 * 60;
    DECLARE @epoch datetime2(0) = '20000101';
    DECLARE @newest_utc datetime2(0) = (SELECT MAX(snapshot_utc) FROM core.dock_snapshot);

    CREATE TABLE #days (calendar_on date NOT NULL, age bigint NOT NULL);
    INSERT INTO #days (calendar_on, age)
    SELECT calendar_on, ROW_NUMBER() OVER (ORDER BY calendar_on DESC)
    FROM (SELECT DISTINCT CAST(snapshot_at AS date) AS calendar_on FROM core.dock_snapshot) AS recorded;
    DELETE FROM #days WHERE age > @kept_days;

    DECLARE @kept_from datetime2(0) = (SELECT MIN(calendar_on) FROM #days);
    DECLARE @learned_from datetime2(0) = (SELECT MIN(calendar_on) FROM #days WHERE age <= @learned_days);

    CREATE TABLE #snapshots (
        snapshot_utc datetime2(0) NOT NULL,
        snapshot_at datetime2(0) NOT NULL,
        load_id int NOT NULL,
        hour_number int NOT NULL,
        history_version bigint NOT NULL
    );

    -- The version adds up the loads so far. The billion makes it count them too.
    WITH versioned AS (
        SELECT
            snapshot_utc,
            snapshot_at,
            load_id,
            readings,
            SUM(CAST(load_id AS bigint) + 1000000000) OVER (ORDER BY snapshot_utc ROWS UNBOUNDED PRECEDING)
                AS history_version
        FROM core.dock_snapshot
    )
    INSERT INTO #snapshots (snapshot_utc, snapshot_at, load_id, hour_number, history_version)
    SELECT snapshot_utc, snapshot_at, load_id, DATEDIFF(hour, @epoch, snapshot_at), history_version
    FROM versioned
    WHERE snapshot_at >= @kept_from AND readings > 0;

    DELETE FROM work.dock_hour;

    WITH hours AS (
        SELECT
            hour_start,
            DATEADD(minute, -utc_offset_minutes, hour_start) AS hour_utc,
            CASE WHEN is_weekend = 1 OR is_holiday = 1 THEN 1 ELSE 0 END AS is_day_off
        FROM core.calendar_hour
        WHERE hour_start >= @kept_from
            AND is_skipped = 0
            AND calendar_on IN (SELECT calendar_on FROM #days UNION SELECT DATEADD(day, 1, calendar_on) FROM #days)
    ),
    ranked AS (
        SELECT
            hours.*,
            near.snapshot_utc,
            near.load_id,
            ABS(DATEDIFF(second, hours.hour_utc, near.snapshot_utc)) AS seconds_away,
            ROW_NUMBER() OVER (
                PARTITION BY hours.hour_start
                ORDER BY ABS(DATEDIFF(second, hours.hour_utc, near.snapshot_utc)), near.snapshot_utc
            ) AS place
        FROM hours
        LEFT JOIN #snapshots AS near
            ON DATEDIFF(hour, @epoch, DATEADD(minute, 30, near.snapshot_utc)) = DATEDIFF(hour, @epoch, hours.hour_utc)
    )
    INSERT INTO work.dock_hour (hour_number, hour_at, hour_utc, is_day_off, snapshot_utc, load_id, is_label)
    SELECT
        DATEDIFF(hour, @epoch, hour_start),
        hour_start,
        hour_utc,
        is_day_off,
        snapshot_utc,
        load_id,
        CASE WHEN seconds_away <= @label_seconds AND hour_utc <= @newest_utc THEN 1 ELSE 0 END
    FROM ranked
    WHERE place = 1;

    DELETE FROM work.dock_lead;

    -- Each hour has one origin to learn from. Its minute moves on by 37 each hour, so that every lead is learned.
    WITH origins AS (
        SELECT
            snapshots.*,
            ROW_NUMBER() OVER (
                PARTITION BY hour_number
                ORDER BY ABS(DATEPART(minute, snapshot_at) - hour_number * 37 % 60), snapshot_utc
            ) AS place
        FROM #snapshots AS snapshots
    )
    INSERT INTO work.dock_lead (
        hour_number, hours_ahead, is_ahead, origin_utc, origin_at, origin_hour_number, history_version)
    SELECT
        later.hour_number, step.hours_ahead, 0,
        origins.snapshot_utc, origins.snapshot_at, origins.hour_number, origins.history_version
    FROM origins
    CROSS JOIN (VALUES (1), (2), (3)) AS step (hours_ahead)
    JOIN work.dock_hour AS later ON later.hour_number = origins.hour_number + step.hours_ahead
    WHERE origins.place = 1 AND origins.snapshot_at >= @learned_from AND later.is_label = 1;

    WITH coming AS (
        SELECT hour_number, ROW_NUMBER() OVER (ORDER BY hour_number) AS hours_ahead
        FROM work.dock_hour
        WHERE hour_utc > @newest_utc
    )
    INSERT INTO work.dock_lead (
        hour_number, hours_ahead, is_ahead, origin_utc, origin_at, origin_hour_number, history_version)
    SELECT
        coming.hour_number, coming.hours_ahead, 1,
        newest.snapshot_utc, newest.snapshot_at, newest.hour_number, newest.history_version
    FROM coming
    CROSS JOIN #snapshots AS newest
    WHERE coming.hours_ahead <= 3 AND newest.snapshot_utc = @newest_utc;

    DROP TABLE #snapshots;
    DROP TABLE #days;
END;
