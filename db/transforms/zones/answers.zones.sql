-- One row per taxi zone of the list or the shapes. What is it called, and where is its middle? The position is NULL
-- for a zone with no shape.
CREATE VIEW answers.zones AS
SELECT zone.zone_id, zone.borough, zone.zone_name, shape.latitude, shape.longitude
FROM core.taxi_zone AS zone
LEFT JOIN core.zone_shape AS shape ON shape.zone_id = zone.zone_id;
