-- A file has no positions, and none of its five or more stations is one that other files place in New York.
-- Its trips are counted. If the file is another city's, unload it.
-- Title: Bike files that may be another city's
-- Severity: warns
WITH sightings AS (
    SELECT sighting.load_id, sighting.latitude, dock.station_id, dock.dock_name
    FROM work.bike_dock_sighting AS sighting
    JOIN core.bike_dock AS dock ON dock.dock_key = sighting.dock_key
),
placed AS (
    SELECT DISTINCT station_id, dock_name FROM sightings WHERE latitude IS NOT NULL
),
-- Many cities number their stations from 1, so an id counts only where the file gives no name.
compared AS (
    SELECT
        load_id,
        station_id,
        CASE
            WHEN dock_name <> N'' AND dock_name IN (SELECT dock_name FROM placed) THEN 1
            WHEN dock_name = N'' AND station_id IN (SELECT station_id FROM placed) THEN 1
            ELSE 0
        END AS is_known
    FROM sightings
    WHERE load_id NOT IN (SELECT load_id FROM sightings WHERE latitude IS NOT NULL)
)
SELECT file_load.load_id, file_load.file_name, COUNT_BIG(DISTINCT compared.station_id) AS stations
FROM compared
JOIN meta.file_load AS file_load ON file_load.load_id = compared.load_id
WHERE file_load.series IS NULL AND EXISTS (SELECT 1 FROM placed)
GROUP BY file_load.load_id, file_load.file_name
HAVING MAX(compared.is_known) = 0 AND COUNT_BIG(DISTINCT compared.station_id) >= 5;
