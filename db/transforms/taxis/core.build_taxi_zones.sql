-- Fills core.taxi_zone: one row per zone, from the newest list that has it, or else from its shape. The lists are
-- small, so all are read again.
CREATE PROCEDURE core.build_taxi_zones AS
BEGIN
    CREATE TABLE #line (
        load_id int NOT NULL,
        line_number bigint NOT NULL,
        zone_id smallint NOT NULL,
        newness bigint NOT NULL
    );
    INSERT INTO #line (load_id, line_number, zone_id, newness)
    SELECT
        load_id, line_number, zone_id,
        ROW_NUMBER() OVER (PARTITION BY zone_id ORDER BY load_id DESC, line_number DESC)
    FROM staging.taxi_zones
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1);

    DELETE FROM core.taxi_zone;
    INSERT INTO core.taxi_zone (zone_id, borough, zone_name, service_zone)
    SELECT zone.zone_id, zone.borough, zone.zone_name, zone.service_zone
    FROM staging.taxi_zones AS zone
    JOIN #line AS line ON line.load_id = zone.load_id AND line.line_number = zone.line_number
    WHERE line.newness = 1
    UNION ALL
    SELECT zone_id, borough, zone_name, NULL
    FROM core.zone_shape
    WHERE zone_id NOT IN (SELECT zone_id FROM #line);

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT line.load_id, 'kept', COUNT_BIG(*)
    FROM core.taxi_zone AS zone
    JOIN #line AS line ON line.zone_id = zone.zone_id AND line.newness = 1
    GROUP BY line.load_id
    UNION ALL
    SELECT load_id, 'duplicate', COUNT_BIG(*)
    FROM #line
    WHERE newness > 1
    GROUP BY load_id;
END;
