-- One row per duration band, over kept trips that have a duration. Which trips pay a driver best?
-- The driver's rate is fare and tip per hour of trip, which leaves out the wait for the next passenger.
-- It counts only the trips whose fare is known.
CREATE VIEW answers.taxi_duration_bands AS
WITH totals AS (
    SELECT
        from_minutes,
        SUM(trips) AS trips,
        SUM(speed_sum_kmh) / NULLIF(SUM(moving_trips), 0) AS avg_speed_kmh,
        -- A mile is 1.609344 km.
        CAST(SUM(distance_miles) AS float) * 1.609344e0 / NULLIF(CAST(SUM(paid) AS float), 0) AS km_per_dollar,
        CAST(SUM(earned) AS float) * 3600 / NULLIF(SUM(seconds_with_fare), 0) AS driver_dollars_per_hour
    FROM work.taxi_day_total
    WHERE from_minutes IS NOT NULL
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
