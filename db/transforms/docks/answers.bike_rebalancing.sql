-- One row per station that is likely to be empty or full. Where should crews bring bikes, and where take them from?
-- The probability is the mean over the three coming hours, and a station is listed from 0.3. place ranks each action
-- by it. bikes_to_move would leave the station half full. The counterpart is the nearest station with the other action.
CREATE VIEW answers.bike_rebalancing AS
WITH stations AS (
    SELECT
        feed_station_id, station_name, latitude, longitude, bikes_available, docks_available, empty_basis, full_basis,
        COALESCE(bikes_available + docks_available, capacity) / 2 - bikes_available AS bikes_short,
        AVG(empty_probability) AS empty_probability,
        AVG(full_probability) AS full_probability
    FROM answers.bike_station_risk
    GROUP BY
        feed_station_id, station_name, latitude, longitude, bikes_available, docks_available, capacity,
        empty_basis, full_basis
),
needs AS (
    SELECT
        stations.*,
        CASE WHEN bikes_short > 0 THEN 'bring' ELSE 'take' END AS action,
        CASE WHEN bikes_short > 0 THEN empty_probability ELSE full_probability END AS probability,
        CASE WHEN bikes_short > 0 THEN empty_basis ELSE full_basis END AS basis
    FROM stations
    WHERE bikes_short <> 0
),
listed AS (
    SELECT
        needs.*,
        ROW_NUMBER() OVER (
            PARTITION BY action
            ORDER BY probability DESC, ABS(bikes_short) DESC, feed_station_id
        ) AS place
    FROM needs
    WHERE probability >= 0.3e0
),
-- A degree of latitude is 111.2 km. Within a city, the earth is flat enough.
pairs AS (
    SELECT
        here.action,
        here.place,
        there.place AS other_place,
        there.feed_station_id,
        there.station_name,
        111.2e0 * SQRT(
            SQUARE(there.latitude - here.latitude)
            + SQUARE((there.longitude - here.longitude) * COS(RADIANS(here.latitude)))
        ) AS distance_km
    FROM listed AS here
    JOIN listed AS there ON SIGN(there.bikes_short) = -SIGN(here.bikes_short)
),
counterparts AS (
    SELECT pairs.*, ROW_NUMBER() OVER (PARTITION BY action, place ORDER BY distance_km, other_place) AS nearness
    FROM pairs
    WHERE distance_km IS NOT NULL
)
SELECT
    listed.action,
    listed.place,
    listed.feed_station_id,
    listed.station_name,
    listed.probability,
    ABS(listed.bikes_short) AS bikes_to_move,
    listed.bikes_available,
    listed.docks_available,
    listed.latitude,
    listed.longitude,
    counterpart.feed_station_id AS counterpart_station_id,
    counterpart.station_name AS counterpart_name,
    CAST(ROUND(counterpart.distance_km, 2) AS float) AS counterpart_km,
    listed.basis
FROM listed
LEFT JOIN counterparts AS counterpart
    ON counterpart.action = listed.action AND counterpart.place = listed.place AND counterpart.nearness = 1;
