-- One row per month, mode, part of the day and pair of zones. Where do people go, and when?
-- A trip counts at its start. A zone is NULL where it is not known, so a mode's rows add up to all its kept trips.
CREATE VIEW answers.zone_flows AS
WITH flows AS (
    SELECT CAST(colour AS varchar(8)) AS mode, month_start, part_number, origin_zone_id, destination_zone_id, trips
    FROM core.taxi_zone_flow
    UNION ALL
    SELECT 'for_hire', month_start, part_number, origin_zone_id, destination_zone_id, trips
    FROM core.for_hire_zone_flow
    UNION ALL
    SELECT 'bike', month_start, part_number, origin_zone_id, destination_zone_id, trips
    FROM core.bike_zone_flow
),
totals AS (
    SELECT mode, month_start, part_number, origin_zone_id, destination_zone_id, SUM(trips) AS trips
    FROM flows
    GROUP BY mode, month_start, part_number, origin_zone_id, destination_zone_id
)
SELECT
    totals.month_start,
    totals.mode,
    part.part_of_day,
    totals.origin_zone_id,
    totals.destination_zone_id,
    origin.zone_name AS origin_zone,
    destination.zone_name AS destination_zone,
    totals.trips
FROM totals
JOIN work.part_of_day AS part ON part.part_number = totals.part_number
LEFT JOIN answers.zones AS origin ON origin.zone_id = totals.origin_zone_id
LEFT JOIN answers.zones AS destination ON destination.zone_id = totals.destination_zone_id;
