-- One row per duration band, over kept trips that have a duration. Which trips pay a driver best?
-- The driver's rate is fare and tip per hour of trip, which leaves out the wait for the next passenger.
-- It counts only the trips whose fare is known.
CREATE VIEW answers.taxi_duration_bands AS
WITH banded AS (
    SELECT
        band.from_minutes,
        trips,
        trips_with_fare,
        paid,
        earned,
        -- A mile is 1.609344 km.
        CAST(distance_miles AS float) * 1.609344e0 AS distance_km,
        -- Every trip in a row of the summary has the same duration.
        CAST(NULLIF(duration_seconds, 0) AS float) / 3600 AS hours_each
    FROM core.taxi_duration_total
    JOIN work.taxi_duration_band AS band ON band.five_minutes = LEAST(duration_seconds / 300, 12)
),
totals AS (
    SELECT
        from_minutes,
        SUM(trips) AS trips,
        SUM(distance_km / NULLIF(hours_each, 0))
            / NULLIF(SUM(CASE WHEN hours_each > 0 THEN trips END), 0) AS avg_speed_kmh,
        SUM(distance_km) / NULLIF(CAST(SUM(paid) AS float), 0) AS km_per_dollar,
        CAST(SUM(earned) AS float) / NULLIF(SUM(trips_with_fare * hours_each), 0) AS driver_dollars_per_hour
    FROM banded
    GROUP BY from_minutes
)
SELECT
    from_minutes,
    trips,
    avg_speed_kmh,
    km_per_dollar,
    driver_dollars_per_hour,
    RANK() OVER (ORDER BY driver_dollars_per_hour DESC) AS driver_rank
FROM totals;
