-- Fills core.for_hire_trip: one row per staged trip, with the first rule that it breaks. It judges a load at a time.
CREATE PROCEDURE core.build_for_hire_trips AS
BEGIN
    -- The loads to judge: those that changed, and those in which a line has become, or is no longer, a duplicate.
    CREATE TABLE #load (load_id int NOT NULL);
    INSERT INTO #load (load_id)
    SELECT load_id FROM meta.transform_scope WHERE is_changed = 1
    UNION
    SELECT load_id FROM meta.changed_load;

    INSERT INTO meta.transform_change (kind, load_id)
    SELECT 'load', load_id FROM #load;

    DELETE FROM core.for_hire_trip WHERE load_id IN (SELECT load_id FROM #load);

    WITH duplicates AS (
        SELECT DISTINCT load_id, line_number
        FROM work.for_hire_duplicate
        WHERE load_id IN (SELECT load_id FROM #load)
    ),
    measured AS (
        SELECT
            line.*,
            -- The length that the company states needs no guess about the clocks.
            IIF(line.trip_seconds > 0, line.trip_seconds, line.elapsed_seconds) AS duration_seconds,
            -- Speed is in thousandths of a mile an hour. It is left multiplied by the duration, so that it is compared
            -- with its limits in whole numbers.
            CAST(line.trip_miles * 1000 AS bigint) * 3600 AS speed_times_seconds,
            -- A negative amount is an adjustment, and says nothing of what the trip cost or paid.
            CASE WHEN line.base_passenger_fare >= 0 THEN line.base_passenger_fare END AS known_fare,
            CASE WHEN line.driver_pay >= 0 THEN line.driver_pay END AS known_pay,
            IIF(duplicates.load_id IS NULL, 0, 1) AS is_duplicate
        FROM work.for_hire_timed_line AS line
        LEFT JOIN duplicates ON duplicates.load_id = line.load_id AND duplicates.line_number = line.line_number
        WHERE line.load_id IN (SELECT load_id FROM #load)
    )
    INSERT INTO core.for_hire_trip (
        load_id, line_number, company, license_class, base_number, requested_at, pickup_at, dropoff_at, wait_seconds,
        duration_seconds, distance_miles, pickup_zone_id, dropoff_zone_id, fare_amount, tolls_amount, taxes_and_fees,
        tip_amount, driver_pay, is_shared_requested, is_shared_matched, is_access_a_ride, is_wheelchair_requested,
        is_wheelchair_vehicle, exclusion)
    SELECT
        load_id, line_number, company,
        IIF(is_high_volume = 1, 'high_volume', 'other'),
        base_number, requested_at, pickup_at, dropoff_at,
        IIF(waited_seconds < least_wait_seconds OR waited_seconds > most_wait_seconds, NULL, waited_seconds),
        duration_seconds, trip_miles, pickup_zone_id, dropoff_zone_id, known_fare, tolls,
        -- The last three fees are empty in the months before they were charged.
        black_car_fund + sales_tax
            + COALESCE(congestion_surcharge, 0) + COALESCE(airport_fee, 0) + COALESCE(cbd_congestion_fee, 0),
        tips, known_pay,
        -- Lyft sets SR_Flag when a shared ride was requested, and the others only when it was matched.
        COALESCE(shared_request_flag, CAST(CASE WHEN company = N'Lyft' THEN is_flagged_shared END AS bit)),
        COALESCE(shared_match_flag, CAST(CASE WHEN company <> N'Lyft' THEN is_flagged_shared END AS bit)),
        access_a_ride_flag, wav_request_flag, wav_match_flag,
        CASE
            WHEN is_in_period = 0 THEN 'outside_period'
            WHEN is_duplicate = 1 THEN 'duplicate'
            WHEN elapsed_seconds < 0 THEN 'negative_duration'
            WHEN trip_miles < 0 THEN 'negative_distance'
            WHEN duration_seconds < least_seconds OR duration_seconds > most_seconds THEN 'duration'
            WHEN trip_miles < least_miles OR trip_miles > most_miles THEN 'distance'
            WHEN speed_times_seconds < least_speed * duration_seconds
                OR speed_times_seconds > most_speed * duration_seconds
                THEN 'speed'
            WHEN known_fare < least_fare OR known_fare > most_fare THEN 'fare'
        END
    FROM measured
    CROSS JOIN work.for_hire_limit;

    DELETE FROM core.for_hire_day_total WHERE load_id IN (SELECT load_id FROM #load);
    INSERT INTO core.for_hire_day_total (load_id, calendar_on, company, license_class, outcome, trips)
    SELECT load_id, CAST(pickup_at AS date), company, license_class, COALESCE(exclusion, 'kept'), COUNT_BIG(*)
    FROM core.for_hire_trip
    WHERE load_id IN (SELECT load_id FROM #load)
    GROUP BY load_id, CAST(pickup_at AS date), company, license_class, exclusion;

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT load_id, outcome, SUM(trips)
    FROM core.for_hire_day_total
    WHERE load_id IN (SELECT load_id FROM #load)
    GROUP BY load_id, outcome;
END;
