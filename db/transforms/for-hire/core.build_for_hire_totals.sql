-- Fills the for-hire summaries, for each load that was judged again. Each has one row per load, month and company, or
-- per length of wait within those, over kept trips.
CREATE PROCEDURE core.build_for_hire_totals AS
BEGIN
    DELETE FROM core.for_hire_month_total WHERE load_id IN (SELECT load_id FROM meta.changed_load);

    -- Pay is set against time and fares only on the trips that have all three.
    WITH trips AS (
        SELECT
            trip.*,
            IIF(driver_pay IS NOT NULL AND fare_amount IS NOT NULL AND duration_seconds > 0, 1, 0) AS is_paid
        FROM core.for_hire_kept_trip AS trip
        WHERE load_id IN (SELECT load_id FROM meta.changed_load)
    )
    INSERT INTO core.for_hire_month_total (
        load_id, month_start, company, trips, paid_trips, paid_seconds, fares, driver_pay, tips,
        shared_requested_known, shared_requested, shared_matched_known, shared_matched, access_a_ride_known,
        access_a_ride, wheelchair_requested_known, wheelchair_requested, wheelchair_vehicle_known, wheelchair_vehicle)
    SELECT
        load_id,
        CAST(DATETRUNC(month, pickup_at) AS date),
        company,
        COUNT_BIG(*),
        SUM(CAST(is_paid AS bigint)),
        SUM(CASE WHEN is_paid = 1 THEN duration_seconds END),
        SUM(CASE WHEN is_paid = 1 THEN fare_amount END),
        SUM(CASE WHEN is_paid = 1 THEN driver_pay END),
        SUM(CASE WHEN is_paid = 1 THEN tip_amount END),
        COUNT_BIG(is_shared_requested), SUM(CAST(is_shared_requested AS bigint)),
        COUNT_BIG(is_shared_matched), SUM(CAST(is_shared_matched AS bigint)),
        COUNT_BIG(is_access_a_ride), SUM(CAST(is_access_a_ride AS bigint)),
        COUNT_BIG(is_wheelchair_requested), SUM(CAST(is_wheelchair_requested AS bigint)),
        COUNT_BIG(is_wheelchair_vehicle), SUM(CAST(is_wheelchair_vehicle AS bigint))
    FROM trips
    GROUP BY load_id, DATETRUNC(month, pickup_at), company;

    -- Trips are counted by each second of waiting, so that a median can be found without sorting them.
    DELETE FROM core.for_hire_wait_total WHERE load_id IN (SELECT load_id FROM meta.changed_load);
    INSERT INTO core.for_hire_wait_total (load_id, month_start, company, wait_seconds, trips, wheelchair_trips)
    SELECT
        load_id,
        CAST(DATETRUNC(month, pickup_at) AS date),
        company,
        wait_seconds,
        COUNT_BIG(*),
        COUNT_BIG(CASE WHEN is_wheelchair_requested = 1 THEN 1 END)
    FROM core.for_hire_kept_trip
    WHERE load_id IN (SELECT load_id FROM meta.changed_load) AND wait_seconds IS NOT NULL
    GROUP BY load_id, DATETRUNC(month, pickup_at), company, wait_seconds;
END;
