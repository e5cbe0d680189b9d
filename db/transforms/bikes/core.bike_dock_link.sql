-- One row an ordered pair of docks that have been seen under the same name within 200 m. Which ids are one station?
CREATE VIEW core.bike_dock_link AS
WITH places AS (
    SELECT DISTINCT dock_key, station_name, latitude, longitude
    FROM core.bike_dock_sighting
    WHERE station_name IS NOT NULL AND latitude IS NOT NULL
)
-- A degree of latitude is 111,195 m. At this distance the earth is flat to well under a centimetre.
SELECT DISTINCT here.dock_key, there.dock_key AS linked_dock_key
FROM places AS here
JOIN places AS there ON there.station_name = here.station_name AND there.dock_key <> here.dock_key
WHERE 111195 * SQRT(
    SQUARE(here.latitude - there.latitude)
    + SQUARE((here.longitude - there.longitude) * COS(RADIANS((here.latitude + there.latitude) / 2)))) <= 200;
