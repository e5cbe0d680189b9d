-- One row per staged taxi line that starts within a shape and states no zone for it. Which zone is that?
CREATE VIEW work.taxi_pickup_zone AS
WITH points AS (
    SELECT load_id, line_number, pickup_longitude * 1000 AS x, pickup_latitude * 1000 AS y
    FROM staging.taxi_trips
    WHERE pickup_zone_id IS NULL AND pickup_longitude BETWEEN -75 AND -73 AND pickup_latitude BETWEEN 40 AND 42
)
SELECT points.load_id, points.line_number, piece.zone_id
FROM points
JOIN work.zone_piece AS piece
    ON piece.cell_x = CAST(FLOOR(x) AS int) AND piece.cell_y = CAST(FLOOR(y) AS int)
    AND y >= south AND y < north
    AND x >= west_low * (north - y) + west_high * (y - south)
    AND x < east_low * (north - y) + east_high * (y - south);
