-- One row per month, part of the day and pair of stations, depots left out. Where do riders take the bikes?
-- A trip counts at its start, and only if it has a station at both ends. The system is that of the origin.
CREATE VIEW answers.bike_flows AS
WITH totals AS (
    SELECT
        flow.month_start,
        flow.part_number,
        start_dock.station_key AS origin_key,
        end_dock.station_key AS destination_key,
        SUM(flow.trips) AS trips
    FROM core.bike_dock_flow AS flow
    JOIN core.bike_station_dock AS start_dock ON start_dock.dock_key = flow.start_dock_key
    JOIN core.bike_station_dock AS end_dock ON end_dock.dock_key = flow.end_dock_key
    GROUP BY flow.month_start, flow.part_number, start_dock.station_key, end_dock.station_key
)
SELECT
    totals.month_start,
    origin.system_name,
    part.part_of_day,
    origin.station_id AS origin_station_id,
    destination.station_id AS destination_station_id,
    origin.station_label AS origin_station_name,
    destination.station_label AS destination_station_name,
    origin.latitude AS origin_latitude,
    origin.longitude AS origin_longitude,
    destination.latitude AS destination_latitude,
    destination.longitude AS destination_longitude,
    totals.trips
FROM totals
JOIN work.part_of_day AS part ON part.part_number = totals.part_number
JOIN core.bike_station AS origin ON origin.station_key = totals.origin_key
JOIN core.bike_station AS destination ON destination.station_key = totals.destination_key
WHERE origin.is_depot = 0 AND destination.is_depot = 0;
