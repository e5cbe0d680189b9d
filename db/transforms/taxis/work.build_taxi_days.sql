-- Fills work.taxi_day_total, for each load that was judged again. The answers by day and zone read it.
CREATE PROCEDURE work.build_taxi_days AS
BEGIN
    DELETE FROM work.taxi_day_total WHERE load_id IN (SELECT load_id FROM meta.changed_load);

    WITH banded AS (
        SELECT
            trip.*,
            CAST(pickup_at AS date) AS calendar_on,
            CASE WHEN duration_seconds IS NOT NULL THEN band.from_minutes END AS from_minutes
        FROM core.taxi_kept_trip AS trip
        JOIN work.taxi_duration_band AS band ON band.five_minutes = LEAST(duration_seconds / 300, 12)
        WHERE load_id IN (SELECT load_id FROM meta.changed_load)
    )
    INSERT INTO work.taxi_day_total (
        load_id, colour, calendar_on, pickup_zone_id, from_minutes, trips, counted_trips, passengers, paid,
        paid_with_passengers, tipped_trips, well_tipped_trips, distance_miles, duration_seconds, moving_trips,
        speed_sum_kmh, seconds_with_fare, earned)
    SELECT
        load_id, colour, calendar_on, pickup_zone_id, from_minutes,
        COUNT_BIG(*),
        COUNT_BIG(passenger_count),
        SUM(CAST(passenger_count AS bigint)),
        SUM(total_amount),
        SUM(CASE WHEN passenger_count > 0 THEN total_amount END),
        COUNT_BIG(CASE WHEN tip_amount > 0 THEN 1 END),
        COUNT_BIG(CASE WHEN tip_amount >= 10 THEN 1 END),
        SUM(distance_miles),
        SUM(duration_seconds),
        COUNT_BIG(speed_kmh),
        SUM(speed_kmh),
        SUM(CASE WHEN fare_amount IS NOT NULL THEN duration_seconds END),
        SUM(fare_amount + COALESCE(tip_amount, 0))
    FROM banded
    GROUP BY load_id, colour, calendar_on, pickup_zone_id, from_minutes;
END;
