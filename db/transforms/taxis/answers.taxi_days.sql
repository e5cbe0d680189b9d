-- One row per day, colour, pick-up zone and band of duration, over kept trips. What were those trips like?
-- To combine rows, sum the counts and amounts, and weigh each mean by the count that its meaning names.
CREATE VIEW answers.taxi_days AS
WITH totals AS (
    SELECT
        colour, calendar_on, pickup_zone_id, from_minutes,
        SUM(trips) AS trips,
        SUM(counted_trips) AS counted_trips,
        SUM(passengers) AS passengers,
        CAST(SUM(paid) AS float) AS paid,
        CAST(SUM(paid_with_passengers) AS float) AS paid_with_passengers,
        SUM(tipped_trips) AS tipped_trips,
        SUM(well_tipped_trips) AS well_tipped_trips,
        -- A mile is 1.609344 km.
        CAST(SUM(distance_miles) AS float) * 1.609344e0 AS distance_km,
        CAST(SUM(duration_seconds) AS float) / 60 AS minutes,
        SUM(moving_trips) AS moving_trips,
        SUM(speed_sum_kmh) AS speed_sum_kmh,
        CAST(SUM(seconds_with_fare) AS float) / 3600 AS hours_with_fare,
        CAST(SUM(earned) AS float) AS earned
    FROM work.taxi_day_total
    GROUP BY colour, calendar_on, pickup_zone_id, from_minutes
)
SELECT
    totals.calendar_on,
    CAST(DATETRUNC(month, totals.calendar_on) AS date) AS month_start, -- The first day of the month.
    totals.colour,
    totals.pickup_zone_id AS zone_id,
    zone.zone_name,
    zone.borough,
    totals.from_minutes,
    trips, -- The kept trips.
    counted_trips, -- The trips that state their passengers.
    passengers, -- The passengers of the counted trips.
    tipped_trips, -- The trips with a recorded tip. Cash tips are not recorded.
    moving_trips, -- The trips that have a speed.
    paid, -- The total paid, in dollars.
    distance_km, -- The total distance, in km.
    hours_with_fare, -- The hours of the trips whose fare is known.
    earned, -- The fares and tips of the trips whose fare is known, in dollars.
    CAST(passengers AS float) / NULLIF(counted_trips, 0) AS avg_passengers, -- Passengers for each counted trip.
    paid / NULLIF(trips, 0) AS avg_paid_per_trip, -- Dollars paid for each trip.
    paid_with_passengers / NULLIF(passengers, 0) AS avg_paid_per_passenger, -- Dollars paid for each passenger.
    100 * CAST(tipped_trips AS float) / NULLIF(trips, 0) AS tipped_pct, -- The percentage of the trips that were tipped.
    100 * CAST(well_tipped_trips AS float)
        / NULLIF(tipped_trips, 0) AS tipped_10_or_more_pct, -- The percentage of tipped trips that got $10 or more.
    minutes / NULLIF(trips, 0) AS avg_duration_min, -- Minutes for each trip.
    distance_km / NULLIF(trips, 0) AS avg_distance_km, -- Kilometres for each trip.
    speed_sum_kmh / NULLIF(moving_trips, 0) AS avg_speed_kmh, -- The mean speed of the moving trips, in km/h.
    distance_km / NULLIF(paid, 0) AS km_per_dollar, -- Kilometres for each dollar paid.
    earned / NULLIF(hours_with_fare, 0) AS driver_dollars_per_hour -- Dollars earned for each of the hours with a fare.
FROM totals
LEFT JOIN core.taxi_zone AS zone ON zone.zone_id = totals.pickup_zone_id;
