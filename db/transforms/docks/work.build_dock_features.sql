-- One row per row of work.dock_lead and station in service at its origin. What was known of the station then?
-- An hour to learn from takes each station from just one of its three origins, in turn, so it has one row a station.
-- Only the origins whose history has changed are redone.
CREATE PROCEDURE work.build_dock_features AS
BEGIN
    DECLARE @usual_days int = 14;
    DECLARE @longest_outage_minutes int = 24 * 60;

    DELETE stored
    FROM work.dock_feature AS stored
    WHERE NOT EXISTS (
        SELECT 1
        FROM work.dock_lead AS leads
        WHERE leads.hour_number = stored.hour_number
            AND leads.history_version = stored.history_version
            AND leads.is_ahead = stored.is_ahead
    );

    CREATE TABLE #missing (
        lead_key int NOT NULL,
        hour_number int NOT NULL,
        hours_ahead int NOT NULL,
        is_ahead int NOT NULL,
        history_version bigint NOT NULL,
        origin_utc datetime2(0) NOT NULL,
        origin_hour_number int NOT NULL,
        share_of_hour_left float NOT NULL
    );
    INSERT INTO #missing (
        lead_key, hour_number, hours_ahead, is_ahead, history_version, origin_utc, origin_hour_number,
        share_of_hour_left)
    SELECT
        ROW_NUMBER() OVER (ORDER BY hour_number, history_version, is_ahead),
        hour_number, hours_ahead, is_ahead, history_version, origin_utc, origin_hour_number,
        CAST(60 - DATEPART(minute, origin_at) AS float) / 60
    FROM work.dock_lead AS leads
    WHERE NOT EXISTS (
        SELECT 1
        FROM work.dock_feature AS stored
        WHERE stored.hour_number = leads.hour_number
            AND stored.history_version = leads.history_version
            AND stored.is_ahead = leads.is_ahead
    );

    DECLARE @from_utc datetime2(0) = (SELECT DATEADD(hour, -4, MIN(origin_utc)) FROM #missing);
    DECLARE @until_utc datetime2(0) = (SELECT MAX(origin_utc) FROM #missing);
    DECLARE @from_hour int = (SELECT MIN(origin_hour_number) - 24 * @usual_days FROM #missing);

    -- The hours on earlier days that stand for each hour from an origin to its target.
    CREATE TABLE #earlier_days (hour_number int NOT NULL, earlier_hour_number int NOT NULL, is_like_day int NOT NULL);
    INSERT INTO #earlier_days (hour_number, earlier_hour_number, is_like_day)
    SELECT hours.hour_number, earlier.hour_number, CASE WHEN earlier.is_day_off = hours.is_day_off THEN 1 ELSE 0 END
    FROM work.dock_hour AS hours
    JOIN work.dock_hour AS earlier
        ON earlier.hour_number % 24 = hours.hour_number % 24
        AND earlier.hour_number BETWEEN hours.hour_number - 24 * @usual_days AND hours.hour_number - 24
    WHERE EXISTS (
        SELECT 1
        FROM #missing AS missing
        WHERE hours.hour_number > missing.origin_hour_number AND hours.hour_number <= missing.hour_number
    );

    -- The origin's own hour is left out, because its nearest snapshot may come after the origin.
    CREATE TABLE #day_before (origin_hour_number int NOT NULL, earlier_hour_number int NOT NULL);
    INSERT INTO #day_before (origin_hour_number, earlier_hour_number)
    SELECT DISTINCT missing.origin_hour_number, earlier.hour_number
    FROM #missing AS missing
    JOIN work.dock_hour AS earlier
        ON earlier.hour_number BETWEEN missing.origin_hour_number - 24 AND missing.origin_hour_number - 1;

    -- A flow is the change in a station's bikes over the hour that ends at a whole hour.
    WITH flows AS (
        SELECT
            later.hour_number,
            later.feed_station_key,
            CAST(later.bikes AS float) AS bikes,
            CAST(later.docks AS float) AS docks,
            CAST(later.is_empty AS float) AS is_empty,
            CAST(later.is_full AS float) AS is_full,
            CAST(later.bikes - earlier.bikes AS float) AS flow
        FROM work.dock_hour_state AS later
        LEFT JOIN work.dock_hour_state AS earlier
            ON earlier.hour_number = later.hour_number - 1
            AND earlier.feed_station_key = later.feed_station_key
            AND earlier.hour_number >= @from_hour
        WHERE later.hour_number >= @from_hour
            AND later.hour_number IN (
                SELECT earlier_hour_number FROM #earlier_days UNION SELECT earlier_hour_number FROM #day_before)
    ),
    -- A mean flow counts one more day of no flow, so that a mean of few days says less.
    usual AS (
        SELECT
            days.hour_number,
            flows.feed_station_key,
            SUM(flows.flow) / (COUNT(flows.flow) + 1) AS flow,
            SUM(flows.flow * days.is_like_day) / (COUNT(CASE WHEN days.is_like_day = 1 THEN flows.flow END) + 1)
                AS like_day_flow,
            AVG(ABS(flows.flow)) AS movement,
            AVG(flows.bikes) AS bikes,
            AVG(flows.docks) AS docks,
            AVG(flows.is_empty) AS empty_share,
            AVG(flows.is_full) AS full_share
        FROM #earlier_days AS days
        JOIN flows ON flows.hour_number = days.earlier_hour_number
        GROUP BY days.hour_number, flows.feed_station_key
    ),
    spanned_hours AS (
        SELECT
            missing.lead_key,
            missing.origin_hour_number + step.hours_on AS hour_number,
            CASE WHEN step.hours_on = 1 THEN missing.share_of_hour_left ELSE 1 END AS share
        FROM #missing AS missing
        JOIN (VALUES (1), (2), (3), (4)) AS step (hours_on)
            ON missing.origin_hour_number + step.hours_on <= missing.hour_number
    ),
    spans AS (
        SELECT
            spanned.lead_key,
            usual.feed_station_key,
            SUM(spanned.share * usual.flow) AS flow,
            SUM(spanned.share * usual.like_day_flow) AS like_day_flow,
            SUM(spanned.share * usual.movement) AS movement
        FROM spanned_hours AS spanned
        JOIN usual ON usual.hour_number = spanned.hour_number
        GROUP BY spanned.lead_key, usual.feed_station_key
    ),
    last_day AS (
        SELECT
            hours.origin_hour_number,
            flows.feed_station_key,
            AVG(flows.is_empty) AS empty_share,
            AVG(flows.is_full) AS full_share,
            AVG(flows.bikes) AS bikes,
            AVG(ABS(flows.flow)) AS movement
        FROM #day_before AS hours
        JOIN flows ON flows.hour_number = hours.earlier_hour_number
        GROUP BY hours.origin_hour_number, flows.feed_station_key
    ),
    -- Snapshots are irregular, so a change is measured from the newest one that is about old enough.
    ages AS (
        SELECT missing.lead_key, shot.snapshot_utc, DATEDIFF(minute, shot.snapshot_utc, missing.origin_utc) AS age
        FROM #missing AS missing
        JOIN core.dock_snapshot AS shot
            ON shot.snapshot_utc <= missing.origin_utc AND shot.snapshot_utc >= DATEADD(hour, -4, missing.origin_utc)
        WHERE shot.snapshot_utc BETWEEN @from_utc AND @until_utc
    ),
    looks_back AS (
        SELECT
            lead_key,
            MAX(CASE WHEN age BETWEEN 12 AND 45 THEN snapshot_utc END) AS quarter_utc,
            MAX(CASE WHEN age BETWEEN 50 AND 120 THEN snapshot_utc END) AS hour_utc,
            MAX(CASE WHEN age >= 170 THEN snapshot_utc END) AS three_hours_utc
        FROM ages
        GROUP BY lead_key
    ),
    readings AS (
        SELECT
            snapshot_utc, feed_station_key, bikes_available, docks_available, ebikes_available, bikes_disabled,
            is_empty, is_full
        FROM core.dock_status
        WHERE snapshot_utc BETWEEN @from_utc AND @until_utc AND is_reading = 1
    ),
    -- A station's turn comes from its id, because its key depends on the order of loading.
    turns AS (
        SELECT feed_station_key, UNICODE(RIGHT(feed_station_id, 1)) AS turn
        FROM core.dock_station
    ),
    origins AS (
        SELECT missing.*, readings.*
        FROM #missing AS missing
        JOIN readings ON readings.snapshot_utc = missing.origin_utc
        JOIN turns ON turns.feed_station_key = readings.feed_station_key
        WHERE missing.is_ahead = 1
            OR (turns.turn + missing.hour_number + missing.hour_number / 24) % 3 + 1 = missing.hours_ahead
    ),
    outages AS (
        SELECT
            origins.lead_key,
            origins.feed_station_key,
            MAX(CASE WHEN outage.kind = 'empty' AND origins.is_empty = 1 THEN outage.from_utc END) AS empty_from_utc,
            MAX(CASE WHEN outage.kind = 'full' AND origins.is_full = 1 THEN outage.from_utc END) AS full_from_utc
        FROM origins
        JOIN core.dock_outage AS outage
            ON outage.feed_station_key = origins.feed_station_key
            AND origins.origin_utc BETWEEN outage.from_utc AND outage.until_utc
        WHERE outage.until_utc >= @from_utc AND (origins.is_empty = 1 OR origins.is_full = 1)
        GROUP BY origins.lead_key, origins.feed_station_key
    )
    INSERT INTO work.dock_feature (
        hour_number, hours_ahead, is_ahead, history_version, origin_utc, feed_station_key,
        bikes, docks, ebikes, bikes_disabled, was_empty, was_full,
        change_15_minutes, change_1_hour, change_3_hours, minutes_empty, minutes_full,
        day_empty_share, day_full_share, day_bikes, day_movement,
        usual_flow, like_day_flow, usual_movement, usual_bikes, usual_docks, usual_empty_share, usual_full_share)
    SELECT
        origins.hour_number, origins.hours_ahead, origins.is_ahead, origins.history_version, origins.origin_utc,
        origins.feed_station_key,
        origins.bikes_available, origins.docks_available, origins.ebikes_available, origins.bikes_disabled,
        CAST(origins.is_empty AS int), CAST(origins.is_full AS int),
        origins.bikes_available - quarter_ago.bikes_available,
        origins.bikes_available - hour_ago.bikes_available,
        origins.bikes_available - three_hours_ago.bikes_available,
        LEAST(COALESCE(DATEDIFF(minute, outages.empty_from_utc, origins.origin_utc), -1), @longest_outage_minutes),
        LEAST(COALESCE(DATEDIFF(minute, outages.full_from_utc, origins.origin_utc), -1), @longest_outage_minutes),
        last_day.empty_share, last_day.full_share, last_day.bikes, last_day.movement,
        spans.flow, spans.like_day_flow, spans.movement, usual.bikes, usual.docks, usual.empty_share, usual.full_share
    FROM origins
    JOIN looks_back ON looks_back.lead_key = origins.lead_key
    LEFT JOIN readings AS quarter_ago
        ON quarter_ago.snapshot_utc = looks_back.quarter_utc
        AND quarter_ago.feed_station_key = origins.feed_station_key
    LEFT JOIN readings AS hour_ago
        ON hour_ago.snapshot_utc = looks_back.hour_utc AND hour_ago.feed_station_key = origins.feed_station_key
    LEFT JOIN readings AS three_hours_ago
        ON three_hours_ago.snapshot_utc = looks_back.three_hours_utc
        AND three_hours_ago.feed_station_key = origins.feed_station_key
    LEFT JOIN outages ON outages.lead_key = origins.lead_key AND outages.feed_station_key = origins.feed_station_key
    LEFT JOIN last_day
        ON last_day.origin_hour_number = origins.origin_hour_number
        AND last_day.feed_station_key = origins.feed_station_key
    LEFT JOIN spans ON spans.lead_key = origins.lead_key AND spans.feed_station_key = origins.feed_station_key
    LEFT JOIN usual ON usual.hour_number = origins.hour_number AND usual.feed_station_key = origins.feed_station_key;

    DROP TABLE #day_before;
    DROP TABLE #earlier_days;
    DROP TABLE #missing;
END;
