-- One row per bike station that lies in a taxi zone. Which zone is it? It has no rows until the shapes are loaded.
CREATE VIEW core.bike_station_zone AS
WITH stations AS (
    SELECT station_key, longitude * 1000 AS x, latitude * 1000 AS y
    FROM core.bike_station
    WHERE ABS(longitude) <= 180 AND ABS(latitude) <= 90
)
SELECT stations.station_key, piece.zone_id
FROM stations
JOIN work.zone_piece AS piece
    ON piece.cell_x = CAST(FLOOR(x) AS int) AND piece.cell_y = CAST(FLOOR(y) AS int)
    AND y >= south AND y < north
    AND x >= west_low * (north - y) + west_high * (y - south)
    AND x < east_low * (north - y) + east_high * (y - south);
