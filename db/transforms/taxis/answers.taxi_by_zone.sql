-- One row per colour and zone, over kept trips. Where do trips start and end, and what do those that start there bring?
-- The zone is NULL for trips that state none and whose coordinates lie in no loaded shape.
CREATE VIEW answers.taxi_by_zone AS
-- Each route counts twice: as pick-ups in its first zone, and as drop-offs in its last.
WITH ends AS (
    SELECT
        colour,
        pickup_zone_id AS zone_id,
        trips AS pickups,
        0 AS dropoffs,
        distance_miles,
        paid
    FROM core.taxi_route_total
    UNION ALL
    SELECT colour, dropoff_zone_id, 0, trips, NULL, NULL FROM core.taxi_route_total
),
totals AS (
    SELECT
        ends.colour,
        ends.zone_id,
        SUM(ends.pickups) AS pickups,
        SUM(ends.dropoffs) AS dropoffs,
        -- A mile is 1.609344 km.
        CAST(SUM(ends.distance_miles) AS float) * 1.609344e0 AS distance_km,
        CAST(SUM(ends.paid) AS float) AS paid
    FROM ends
    GROUP BY ends.colour, ends.zone_id
)
SELECT
    totals.colour,
    totals.zone_id,
    zone.borough,
    zone.zone_name,
    totals.pickups,
    totals.dropoffs,
    totals.distance_km / NULLIF(totals.pickups, 0) AS avg_distance_km,
    totals.paid / NULLIF(totals.pickups, 0) AS avg_paid_per_trip
FROM totals
LEFT JOIN core.taxi_zone AS zone ON zone.zone_id = totals.zone_id;
