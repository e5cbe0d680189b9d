-- One row per vertex of a taxi zone's outline, in degrees. How is the zone drawn? A ring ends on its first point.
CREATE VIEW answers.zone_outlines AS
SELECT
    vertex.zone_id,
    zone.borough,
    vertex.ring_number,
    vertex.is_hole,
    vertex.point_number,
    vertex.longitude,
    vertex.latitude
FROM core.zone_point AS vertex
LEFT JOIN core.taxi_zone AS zone ON zone.zone_id = vertex.zone_id;
