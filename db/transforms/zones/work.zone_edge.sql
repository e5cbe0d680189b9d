-- One row per vertex of a zone's outline. Where does the edge that starts there end? The last leads back to the first.
CREATE VIEW work.zone_edge AS
SELECT
    zone_id, shape_number, ring_number, longitude, latitude,
    COALESCE(
        LEAD(longitude) OVER (PARTITION BY zone_id, ring_number ORDER BY point_number),
        FIRST_VALUE(longitude) OVER (PARTITION BY zone_id, ring_number ORDER BY point_number)
    ) AS next_longitude,
    COALESCE(
        LEAD(latitude) OVER (PARTITION BY zone_id, ring_number ORDER BY point_number),
        FIRST_VALUE(latitude) OVER (PARTITION BY zone_id, ring_number ORDER BY point_number)
    ) AS next_latitude
FROM core.zone_point;
