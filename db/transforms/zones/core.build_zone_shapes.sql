-- Fills core.zone_shape and core.zone_point: one row per zone and per vertex, from the newest shapefile that has the
-- zone. The files are small, so all are read again.
CREATE PROCEDURE core.build_zone_shapes AS
BEGIN
    CREATE TABLE #ring (
        load_id int NOT NULL,
        shape_number int NOT NULL,
        ring_number int NOT NULL,
        zone_id smallint NOT NULL,
        newness bigint NOT NULL,
        ring_in_zone bigint NOT NULL
    );
    WITH rings AS (
        SELECT load_id, shape_number, ring_number, MIN(zone_id) AS zone_id, MIN(feature_id) AS feature_id
        FROM staging.taxi_zone_shapes
        WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1)
        GROUP BY load_id, shape_number, ring_number
    ),
    stated AS (
        SELECT load_id, zone_id, MAX(IIF(feature_id = zone_id, 1, 0)) AS is_feature_id
        FROM rings
        GROUP BY load_id, zone_id
    ),
    -- TLC's file gives zones 57, 104 and 105 the LocationID of a neighbour, and their own as OBJECTID. So a shape takes
    -- its OBJECTID if another shape has its LocationID as both ids, and no shape has the OBJECTID as its LocationID.
    identified AS (
        SELECT
            rings.load_id, rings.shape_number, rings.ring_number,
            CASE
                WHEN own.is_feature_id = 1 AND taken.zone_id IS NULL AND rings.feature_id BETWEEN 1 AND 32767
                    THEN CAST(rings.feature_id AS smallint)
                ELSE rings.zone_id
            END AS zone_id
        FROM rings
        JOIN stated AS own ON own.load_id = rings.load_id AND own.zone_id = rings.zone_id
        LEFT JOIN stated AS taken ON taken.load_id = rings.load_id AND taken.zone_id = rings.feature_id
    )
    INSERT INTO #ring (load_id, shape_number, ring_number, zone_id, newness, ring_in_zone)
    SELECT
        identified.load_id, shape_number, ring_number, zone_id,
        DENSE_RANK() OVER (PARTITION BY zone_id ORDER BY edition.edition_number DESC),
        ROW_NUMBER() OVER (PARTITION BY identified.load_id, zone_id ORDER BY shape_number, ring_number)
    FROM identified
    JOIN meta.load_edition AS edition ON edition.load_id = identified.load_id;

    DELETE FROM core.zone_point;
    INSERT INTO core.zone_point (zone_id, shape_number, ring_number, is_hole, point_number, longitude, latitude)
    SELECT
        ring.zone_id, line.shape_number, ring.ring_in_zone, line.is_hole, line.point_number,
        line.longitude, line.latitude
    FROM staging.taxi_zone_shapes AS line
    JOIN #ring AS ring
        ON ring.load_id = line.load_id AND ring.shape_number = line.shape_number AND ring.ring_number = line.ring_number
    WHERE ring.newness = 1;

    CREATE TABLE #part (
        load_id int NOT NULL,
        zone_id smallint NOT NULL,
        newness bigint NOT NULL,
        borough nvarchar(100) COLLATE DATABASE_DEFAULT NULL,
        zone_name nvarchar(200) COLLATE DATABASE_DEFAULT NULL,
        points bigint NOT NULL
    );
    INSERT INTO #part (load_id, zone_id, newness, borough, zone_name, points)
    SELECT ring.load_id, ring.zone_id, ring.newness, MIN(line.borough), MIN(line.zone_name), COUNT_BIG(*)
    FROM staging.taxi_zone_shapes AS line
    JOIN #ring AS ring
        ON ring.load_id = line.load_id AND ring.shape_number = line.shape_number AND ring.ring_number = line.ring_number
    GROUP BY ring.load_id, ring.zone_id, ring.newness;

    -- A ring's centre of area is the weighted mean of the triangles between its edges and a point in the city.
    DELETE FROM core.zone_shape;
    WITH triangles AS (
        SELECT
            zone_id, ring_number, x1 + x2 AS x_sum, y1 + y2 AS y_sum, x1 * y2 - x2 * y1 AS twice_area
        FROM (
            SELECT
                zone_id, ring_number,
                longitude + 74 AS x1, latitude - 41 AS y1, next_longitude + 74 AS x2, next_latitude - 41 AS y2
            FROM work.zone_edge
        ) AS edges
    ),
    centres AS (
        SELECT
            zone_id,
            SUM(x_sum * twice_area) / NULLIF(3 * SUM(twice_area), 0) - 74 AS longitude,
            SUM(y_sum * twice_area) / NULLIF(3 * SUM(twice_area), 0) + 41 AS latitude,
            ROW_NUMBER() OVER (
                PARTITION BY zone_id ORDER BY ROUND(ABS(SUM(twice_area)), 12) DESC, ring_number) AS size_rank
        FROM triangles
        GROUP BY zone_id, ring_number
    )
    INSERT INTO core.zone_shape (zone_id, borough, zone_name, latitude, longitude)
    SELECT part.zone_id, part.borough, part.zone_name, ROUND(centres.latitude, 6), ROUND(centres.longitude, 6)
    FROM #part AS part
    JOIN centres ON centres.zone_id = part.zone_id AND centres.size_rank = 1
    WHERE part.newness = 1;

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT part.load_id, 'kept', COUNT_BIG(*)
    FROM core.zone_point AS vertex
    JOIN #part AS part ON part.zone_id = vertex.zone_id AND part.newness = 1
    GROUP BY part.load_id
    UNION ALL
    SELECT load_id, 'duplicate', SUM(points)
    FROM #part
    WHERE newness > 1
    GROUP BY load_id;
END;
