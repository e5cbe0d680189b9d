-- Fills work.zone_piece: one row per trapezoid of a zone within a cell of a thousandth of a degree. A point's zone is
-- then a join on its cell. A point is in a shape if an odd number of the shape's edges lie to its west.
CREATE PROCEDURE work.build_zone_pieces AS
BEGIN
    DELETE FROM work.zone_piece;

    IF NOT EXISTS (SELECT 1 FROM core.zone_point)
        RETURN;

    -- The source's limits keep the shapes within 2 degrees, so no edge crosses more than 2,000 lines of the grid.
    CREATE TABLE #step (step int NOT NULL);
    WITH digits AS (
        SELECT digit FROM (VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) AS listed (digit)
    )
    INSERT INTO #step (step)
    SELECT ones.digit + 10 * tens.digit + 100 * hundreds.digit + 1000 * thousands.digit
    FROM digits AS ones
    CROSS JOIN digits AS tens
    CROSS JOIN digits AS hundreds
    JOIN digits AS thousands ON thousands.digit <= 2;

    -- 1. Each edge is cut at the columns of the grid. Its western end comes first, so that zones which share an edge
    -- get the same numbers.
    CREATE TABLE #edge (
        zone_id smallint NOT NULL,
        shape_number int NOT NULL,
        x1 float NOT NULL,
        y1 float NOT NULL,
        x2 float NOT NULL,
        y2 float NOT NULL,
        crossings int NOT NULL
    );
    WITH edges AS (
        SELECT
            zone_id, shape_number,
            IIF(longitude <= next_longitude, longitude, next_longitude) * 1000 AS x1,
            IIF(longitude <= next_longitude, latitude, next_latitude) * 1000 AS y1,
            IIF(longitude <= next_longitude, next_longitude, longitude) * 1000 AS x2,
            IIF(longitude <= next_longitude, next_latitude, latitude) * 1000 AS y2
        FROM work.zone_edge
    )
    INSERT INTO #edge (zone_id, shape_number, x1, y1, x2, y2, crossings)
    SELECT zone_id, shape_number, x1, y1, x2, y2, CAST(FLOOR(x2) - FLOOR(x1) AS int)
    FROM edges;

    CREATE TABLE #part (
        zone_id smallint NOT NULL,
        shape_number int NOT NULL,
        cell_x int NOT NULL,
        is_entering int NOT NULL,
        x1 float NOT NULL,
        y1 float NOT NULL,
        x2 float NOT NULL,
        y2 float NOT NULL
    );
    WITH steps AS (
        SELECT lengths.crossings, counted.step
        FROM (SELECT DISTINCT crossings FROM #edge) AS lengths
        JOIN #step AS counted ON counted.step <= lengths.crossings
    ),
    cut AS (
        SELECT edge.*, steps.step, FLOOR(x1) + steps.step AS west, (y2 - y1) / NULLIF(x2 - x1, 0) AS slope
        FROM #edge AS edge
        JOIN steps ON steps.crossings = edge.crossings
    )
    INSERT INTO #part (zone_id, shape_number, cell_x, is_entering, x1, y1, x2, y2)
    SELECT
        zone_id, shape_number, CAST(west AS int), SIGN(step),
        IIF(step = 0, x1, west),
        IIF(step = 0, y1, y1 + (west - x1) * slope),
        IIF(step = crossings, x2, west + 1),
        IIF(step = crossings, y2, y1 + (west + 1 - x1) * slope)
    FROM cut;

    -- 2. A side is a part of an edge that is not level. Where a column's western line lies in a shape, one more side
    -- stands for all the edges further west. It is put outside the cell, so that rounding loses no point on that line.
    CREATE TABLE #side (
        zone_id smallint NOT NULL,
        shape_number int NOT NULL,
        cell_x int NOT NULL,
        south_x float NOT NULL,
        south_y float NOT NULL,
        north_x float NOT NULL,
        north_y float NOT NULL,
        crossings int NOT NULL
    );
    WITH entries AS (
        SELECT
            zone_id, shape_number, cell_x, y1,
            LEAD(y1) OVER (PARTITION BY zone_id, shape_number, cell_x ORDER BY y1) AS next_y,
            ROW_NUMBER() OVER (PARTITION BY zone_id, shape_number, cell_x ORDER BY y1) AS place
        FROM #part
        WHERE is_entering = 1
    ),
    sides AS (
        SELECT zone_id, shape_number, cell_x, x1 AS south_x, y1 AS south_y, x2 AS north_x, y2 AS north_y
        FROM #part
        WHERE y1 < y2
        UNION ALL
        SELECT zone_id, shape_number, cell_x, x2, y2, x1, y1
        FROM #part
        WHERE y1 > y2
        UNION ALL
        SELECT zone_id, shape_number, cell_x, cell_x - 1, y1, cell_x - 1, next_y
        FROM entries
        WHERE place % 2 = 1 AND y1 < next_y
    )
    INSERT INTO #side (zone_id, shape_number, cell_x, south_x, south_y, north_x, north_y, crossings)
    SELECT
        zone_id, shape_number, cell_x, south_x, south_y, north_x, north_y,
        CAST(CEILING(north_y) - FLOOR(south_y) AS int) - 1
    FROM sides;

    -- 3. Each side is cut at the rows of the grid. It keeps its ends, which give its direction.
    CREATE TABLE #cell_side (
        zone_id smallint NOT NULL,
        shape_number int NOT NULL,
        cell_x int NOT NULL,
        cell_y int NOT NULL,
        south float NOT NULL,
        north float NOT NULL,
        south_x float NOT NULL,
        south_y float NOT NULL,
        slant float NOT NULL
    );
    WITH steps AS (
        SELECT lengths.crossings, counted.step
        FROM (SELECT DISTINCT crossings FROM #side) AS lengths
        JOIN #step AS counted ON counted.step <= lengths.crossings
    )
    INSERT INTO #cell_side (zone_id, shape_number, cell_x, cell_y, south, north, south_x, south_y, slant)
    SELECT
        zone_id, shape_number, cell_x,
        CAST(FLOOR(south_y) AS int) + step,
        IIF(step = 0, south_y, FLOOR(south_y) + step),
        IIF(step = side.crossings, north_y, FLOOR(south_y) + step + 1),
        south_x, south_y,
        (north_x - south_x) / NULLIF(north_y - south_y, 0)
    FROM #side AS side
    JOIN steps ON steps.crossings = side.crossings;

    -- 4. A cell is cut into level bands wherever a side ends, so each side spans whole bands.
    CREATE TABLE #band (cell_x int NOT NULL, cell_y int NOT NULL, south float NOT NULL, north float NULL);
    WITH levels AS (
        SELECT cell_x, cell_y, south AS y FROM #cell_side
        UNION
        SELECT cell_x, cell_y, north FROM #cell_side
    )
    INSERT INTO #band (cell_x, cell_y, south, north)
    SELECT cell_x, cell_y, y, LEAD(y) OVER (PARTITION BY cell_x, cell_y ORDER BY y)
    FROM levels;

    -- 5. Within a band, a shape runs from each odd side to the next, or on beyond the cell.
    WITH spans AS (
        SELECT
            side.zone_id, side.shape_number, band.cell_x, band.cell_y, band.south, band.north,
            side.south_x + (band.south - side.south_y) * side.slant AS low,
            side.south_x + (band.north - side.south_y) * side.slant AS high
        FROM #cell_side AS side
        JOIN #band AS band
            ON band.cell_x = side.cell_x AND band.cell_y = side.cell_y
            AND band.south >= side.south AND band.south < side.north
    ),
    paired AS (
        SELECT
            zone_id, shape_number, cell_x, cell_y, south, north, low AS west_low, high AS west_high,
            LEAD(low) OVER (PARTITION BY cell_x, south, zone_id, shape_number ORDER BY low + high, low) AS next_low,
            LEAD(high) OVER (PARTITION BY cell_x, south, zone_id, shape_number ORDER BY low + high, low) AS next_high,
            ROW_NUMBER() OVER (PARTITION BY cell_x, south, zone_id, shape_number ORDER BY low + high, low) AS place
        FROM spans
    ),
    trapezoids AS (
        SELECT
            zone_id, shape_number, cell_x, cell_y, south, north, west_low, west_high, place,
            COALESCE(next_low, cell_x + 2) AS east_low,
            COALESCE(next_high, cell_x + 2) AS east_high
        FROM paired
        WHERE place % 2 = 1
    ),
    -- Published shapes overlap in slivers. A trapezoid starts where those before it end, so no point is in two.
    ordered AS (
        SELECT
            trapezoids.*,
            MAX(east_low) OVER (
                PARTITION BY cell_x, south ORDER BY west_low + west_high, zone_id, shape_number, place
                ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS taken_low,
            MAX(east_high) OVER (
                PARTITION BY cell_x, south ORDER BY west_low + west_high, zone_id, shape_number, place
                ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS taken_high
        FROM trapezoids
    ),
    trimmed AS (
        SELECT
            zone_id, cell_x, cell_y, south, north, east_low, east_high,
            IIF(taken_low > west_low, taken_low, west_low) AS west_low,
            IIF(taken_high > west_high, taken_high, west_high) AS west_high
        FROM ordered
    )
    INSERT INTO work.zone_piece (cell_x, cell_y, south, north, west_low, west_high, east_low, east_high, zone_id)
    SELECT
        cell_x, cell_y, south, north,
        west_low / NULLIF(north - south, 0), west_high / NULLIF(north - south, 0),
        east_low / NULLIF(north - south, 0), east_high / NULLIF(north - south, 0),
        zone_id
    FROM trimmed
    WHERE west_low < east_low OR west_high < east_high;
END;
