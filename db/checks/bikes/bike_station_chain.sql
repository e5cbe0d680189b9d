-- Two ids with one name within 200 m are in different stations, as they are part of a chain of over 16 links.
-- Look in work.bike_dock_sighting for a file that gives one name to many ids, and unload it.
-- Title: Bike stations that could not be merged
-- Severity: warns
SELECT dock.station_id, linked_dock.station_id AS linked_station_id
FROM core.bike_dock_link AS link
JOIN core.bike_station_dock AS member ON member.dock_key = link.dock_key
JOIN core.bike_station_dock AS linked_member ON linked_member.dock_key = link.linked_dock_key
JOIN core.bike_dock AS dock ON dock.dock_key = link.dock_key
JOIN core.bike_dock AS linked_dock ON linked_dock.dock_key = link.linked_dock_key
WHERE member.station_key < linked_member.station_key;
