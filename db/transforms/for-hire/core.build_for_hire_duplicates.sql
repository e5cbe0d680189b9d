-- Fills work.for_hire_duplicate: one row per line and preferred load that holds the same trip. Trips have no id, so
-- they are the same if their company, base, times and zones are. Only the hours in which two loads both have trips of
-- a company are compared.
CREATE PROCEDURE core.build_for_hire_duplicates AS
BEGIN
    CREATE TABLE #changed (load_id int NOT NULL);
    INSERT INTO #changed (load_id)
    SELECT load_id FROM meta.transform_scope WHERE is_changed = 1;

    -- A line whose original has gone may no longer be a duplicate, so its own load is judged again.
    INSERT INTO meta.transform_change (kind, load_id)
    SELECT DISTINCT 'load', load_id
    FROM work.for_hire_duplicate
    WHERE original_load_id IN (SELECT load_id FROM #changed);

    DELETE FROM work.for_hire_duplicate
    WHERE load_id IN (SELECT load_id FROM #changed) OR original_load_id IN (SELECT load_id FROM #changed);

    DELETE FROM work.for_hire_load_hour WHERE load_id IN (SELECT load_id FROM #changed);
    INSERT INTO work.for_hire_load_hour (
        load_id, company, hour_start, has_seconds, has_dropoffs, has_zones, has_bases, has_fares)
    SELECT
        load_id, company,
        DATETRUNC(hour, pickup_at),
        SIGN(MAX(DATEPART(second, pickup_at) + COALESCE(DATEPART(second, dropoff_at), 0))),
        SIGN(COUNT(dropoff_at)),
        SIGN(COUNT(pickup_zone_id) + COUNT(dropoff_zone_id)),
        SIGN(COUNT(base_number)),
        SIGN(COUNT(base_passenger_fare))
    FROM work.for_hire_line
    WHERE load_id IN (SELECT load_id FROM #changed) AND is_in_period = 1
    GROUP BY load_id, company, DATETRUNC(hour, pickup_at);

    -- Each pair of loads is listed both ways round.
    CREATE TABLE #shared_hour (
        load_id int NOT NULL,
        other_load_id int NOT NULL,
        company nvarchar(40) COLLATE DATABASE_DEFAULT NOT NULL,
        hour_start datetime2(0) NOT NULL
    );
    INSERT INTO #shared_hour (load_id, other_load_id, company, hour_start)
    SELECT own.load_id, other.load_id, own.company, own.hour_start
    FROM work.for_hire_load_hour AS own
    JOIN work.for_hire_load_hour AS other
        ON other.company = own.company AND other.hour_start = own.hour_start AND other.load_id <> own.load_id
    WHERE own.load_id IN (SELECT load_id FROM #changed) OR other.load_id IN (SELECT load_id FROM #changed);

    IF NOT EXISTS (SELECT 1 FROM #shared_hour)
        RETURN;

    -- Of two loads, the more exact and then the fuller keeps the trip. The order of loading decides nothing, unless two
    -- files have the same name. A value is compared only if both loads have such values.
    CREATE TABLE #pair (
        load_id int NOT NULL,
        other_load_id int NOT NULL,
        is_copy int NOT NULL,
        by_seconds int NOT NULL,
        by_dropoff int NOT NULL,
        by_zones int NOT NULL,
        by_base int NOT NULL
    );
    WITH contents AS (
        SELECT
            load_id,
            MAX(has_seconds) AS has_seconds,
            MAX(has_dropoffs) AS has_dropoffs,
            MAX(has_zones) AS has_zones,
            MAX(has_bases) AS has_bases,
            MAX(has_fares) AS has_fares
        FROM work.for_hire_load_hour
        WHERE load_id IN (SELECT load_id FROM #shared_hour)
        GROUP BY load_id
    ),
    ranked AS (
        SELECT
            contents.*,
            ROW_NUMBER() OVER (
                ORDER BY
                    has_seconds DESC, has_dropoffs DESC, has_zones DESC, has_fares DESC, has_bases DESC,
                    file_load.is_publisher_name DESC, file_load.rows_loaded DESC, file_load.file_name,
                    file_load.load_id
            ) AS preference
        FROM contents
        JOIN meta.file_load AS file_load ON file_load.load_id = contents.load_id
    )
    INSERT INTO #pair (load_id, other_load_id, is_copy, by_seconds, by_dropoff, by_zones, by_base)
    SELECT
        own.load_id, other.load_id,
        IIF(own.preference > other.preference, 1, 0),
        own.has_seconds * other.has_seconds,
        own.has_dropoffs * other.has_dropoffs,
        own.has_zones * other.has_zones,
        own.has_bases * other.has_bases
    FROM (SELECT DISTINCT load_id, other_load_id FROM #shared_hour) AS pairs
    JOIN ranked AS own ON own.load_id = pairs.load_id
    JOIN ranked AS other ON other.load_id = pairs.other_load_id;

    -- Each line of a shared hour, with the values by which it is compared. One that is unknown or not compared is 0.
    CREATE TABLE #compared (
        load_id int NOT NULL,
        line_number bigint NOT NULL,
        other_load_id int NOT NULL,
        is_copy int NOT NULL,
        is_exact int NOT NULL,
        operator nvarchar(90) COLLATE Latin1_General_BIN2 NOT NULL,
        pickup_time bigint NOT NULL,
        dropoff_time bigint NOT NULL,
        zones int NOT NULL
    );
    INSERT INTO #compared (
        load_id, line_number, other_load_id, is_copy, is_exact, operator, pickup_time, dropoff_time, zones)
    SELECT
        line.load_id, line.line_number, pair.other_load_id, pair.is_copy,
        pair.by_seconds * pair.by_dropoff * pair.by_zones,
        CONCAT(line.company, N' ', IIF(pair.by_base = 1, line.base_number COLLATE DATABASE_DEFAULT, NULL)),
        DATEDIFF_BIG(second, '2000-01-01', line.pickup_at) / NULLIF(IIF(pair.by_seconds = 1, 1, 60), 0),
        COALESCE(DATEDIFF_BIG(second, '2000-01-01', line.dropoff_at) / NULLIF(IIF(pair.by_seconds = 1, 1, 60), 0), 0)
            * pair.by_dropoff,
        -- A layout with no drop-off time has no drop-off zone either.
        (1000 * COALESCE(line.pickup_zone_id, 0) + COALESCE(line.dropoff_zone_id, 0) * pair.by_dropoff) * pair.by_zones
    FROM work.for_hire_line AS line
    JOIN #shared_hour AS shared
        ON shared.load_id = line.load_id
        AND shared.company = line.company
        AND shared.hour_start = DATETRUNC(hour, line.pickup_at)
    JOIN #pair AS pair ON pair.load_id = shared.load_id AND pair.other_load_id = shared.other_load_id
    WHERE line.load_id IN (SELECT load_id FROM #pair) AND line.is_in_period = 1;

    -- Alike trips within a file are different trips, so a load has only as many copies as the other has originals.
    WITH copies AS (
        SELECT
            compared.*,
            ROW_NUMBER() OVER (
                PARTITION BY load_id, other_load_id, operator, pickup_time, dropoff_time, zones
                ORDER BY line_number
            ) AS occurrence
        FROM #compared AS compared
        WHERE is_copy = 1
    ),
    originals AS (
        SELECT load_id, other_load_id, operator, pickup_time, dropoff_time, zones, COUNT_BIG(*) AS trips
        FROM #compared
        WHERE is_copy = 0 AND pickup_time IN (SELECT pickup_time FROM #compared WHERE is_copy = 1)
        GROUP BY load_id, other_load_id, operator, pickup_time, dropoff_time, zones
    )
    INSERT INTO work.for_hire_duplicate (load_id, line_number, original_load_id, is_exact)
    SELECT copies.load_id, copies.line_number, originals.load_id, copies.is_exact
    FROM copies
    JOIN originals
        ON originals.load_id = copies.other_load_id
        AND originals.other_load_id = copies.load_id
        AND originals.operator = copies.operator
        AND originals.pickup_time = copies.pickup_time
        AND originals.dropoff_time = copies.dropoff_time
        AND originals.zones = copies.zones
    WHERE copies.occurrence <= originals.trips;

    -- A line whose original has just arrived has become a duplicate, so its own load is judged again.
    INSERT INTO meta.transform_change (kind, load_id)
    SELECT DISTINCT 'load', load_id
    FROM work.for_hire_duplicate
    WHERE original_load_id IN (SELECT load_id FROM #changed);
END;
