-- Fills core.taxi_trip: one row per staged trip, with the first rule that it breaks. It judges a load at a time.
CREATE PROCEDURE core.build_taxi_trips AS
BEGIN
    -- The loads to judge: those that changed, and those in which a line has become, or is no longer, a duplicate or a
    -- reversal. A reversal is a line with a negative total that cancels another trip.
    CREATE TABLE #load (load_id int NOT NULL);
    INSERT INTO #load (load_id)
    SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND source <> 'taxi_zone_shapes'
    UNION
    SELECT load_id FROM meta.changed_load;

    -- When the zones' shapes change, so do the loads that take a zone from coordinates.
    IF EXISTS (SELECT 1 FROM meta.transform_scope WHERE is_changed = 1 AND source = 'taxi_zone_shapes')
        INSERT INTO #load (load_id)
        SELECT DISTINCT load_id
        FROM staging.taxi_trips
        WHERE load_id IN (SELECT load_id FROM core.taxi_file EXCEPT SELECT load_id FROM #load)
            AND ((pickup_zone_id IS NULL AND pickup_latitude IS NOT NULL)
                OR (dropoff_zone_id IS NULL AND dropoff_latitude IS NOT NULL));

    INSERT INTO meta.transform_change (kind, load_id)
    SELECT 'load', load_id FROM #load;

    -- The colour is that of the trips which give none. The revision is always 1. It is there for queries that name it.
    DELETE FROM core.taxi_load WHERE load_id IN (SELECT load_id FROM #load);
    INSERT INTO core.taxi_load (load_id, colour, revision)
    SELECT load_id, colour, 1 FROM core.taxi_file WHERE load_id IN (SELECT load_id FROM #load);

    -- Files give vendors, payment types and rates as numbers or as words. Each spelling is turned into a code once, not
    -- once per trip.
    CREATE TABLE #code (
        field varchar(7) COLLATE DATABASE_DEFAULT NOT NULL,
        spelling nvarchar(40) COLLATE Latin1_General_BIN2 NOT NULL,
        code smallint NULL
    );
    WITH combinations AS (
        SELECT vendor, payment, rate_code
        FROM staging.taxi_trips
        WHERE load_id IN (SELECT load_id FROM #load)
        GROUP BY vendor, payment, rate_code
    ),
    spellings AS (
        SELECT 'vendor' AS field, vendor AS spelling FROM combinations
        UNION
        SELECT 'payment', payment FROM combinations
        UNION
        SELECT 'rate', rate_code FROM combinations
    ),
    numbered AS (
        SELECT
            field, spelling,
            TRY_CAST(spelling AS float) AS number,
            TRANSLATE(REPLACE(REPLACE(spelling, N',', N''), N'.', N''), N'_-/', N'   ') AS word
        FROM spellings
        WHERE spelling IS NOT NULL
    )
    INSERT INTO #code (field, spelling, code)
    SELECT
        numbered.field, numbered.spelling,
        -- A whole number under 32000 fits a smallint and is its own code. An unknown word gets -1.
        CASE
            WHEN number = FLOOR(number) AND ABS(number) < 32000 THEN CAST(number AS smallint)
            ELSE COALESCE(known.code, -1)
        END
    FROM numbered
    LEFT JOIN core.taxi_word AS known
        ON known.field = numbered.field AND known.word = numbered.word COLLATE DATABASE_DEFAULT;

    -- Zones are found beforehand, because the embedded engine cannot hash an outer join that has a piece's conditions.
    CREATE TABLE #pickup (load_id int NOT NULL, line_number bigint NOT NULL, zone_id smallint NOT NULL);
    CREATE TABLE #dropoff (load_id int NOT NULL, line_number bigint NOT NULL, zone_id smallint NOT NULL);
    IF EXISTS (SELECT 1 FROM core.zone_shape) AND EXISTS (
        SELECT 1
        FROM staging.taxi_trips
        WHERE load_id IN (SELECT load_id FROM #load) AND (pickup_latitude IS NOT NULL OR dropoff_latitude IS NOT NULL))
    BEGIN
        INSERT INTO #pickup (load_id, line_number, zone_id)
        SELECT load_id, line_number, zone_id FROM work.taxi_pickup_zone WHERE load_id IN (SELECT load_id FROM #load);

        INSERT INTO #dropoff (load_id, line_number, zone_id)
        SELECT load_id, line_number, zone_id FROM work.taxi_dropoff_zone WHERE load_id IN (SELECT load_id FROM #load);
    END;

    DELETE FROM core.taxi_trip WHERE load_id IN (SELECT load_id FROM #load);

    WITH reversals AS (
        SELECT DISTINCT load_id, line_number
        FROM work.taxi_twin
        WHERE load_id IN (SELECT load_id FROM #load)
    ),
    duplicates AS (
        SELECT DISTINCT load_id, line_number
        FROM work.taxi_duplicate
        WHERE load_id IN (SELECT load_id FROM #load)
    ),
    coded AS (
        SELECT
            line.*, vendor_code.code AS vendor_id, payment_code.code AS payment_type, rate.code AS rate_id,
            taxi_file.period_from, taxi_file.period_until,
            COALESCE(line.says_green, taxi_file.is_green) AS is_green,
            -- A negative fare under a total that is not negative is no refund, and says nothing of the real fare.
            CASE WHEN line.fare_amount >= 0 OR line.total_amount < 0 THEN line.fare_amount END AS known_fare,
            -- Vendor 7 does not report drop-off times and repeats the pick-up, so its durations of zero are unknown.
            CASE
                WHEN vendor_code.code = 7 AND line.elapsed_seconds = 0 THEN NULL
                ELSE line.elapsed_seconds
            END AS duration_seconds,
            -- Speed is in thousandths of a mile an hour. It is left multiplied by the duration, so that it is compared
            -- with its limits in whole numbers.
            CAST(line.distance_miles * 1000 AS bigint) * 3600 AS speed_times_seconds,
            CASE WHEN reversals.load_id IS NULL THEN 0 ELSE 1 END AS is_reversal,
            CASE WHEN duplicates.load_id IS NULL THEN 0 ELSE 1 END AS is_duplicate,
            pickup.zone_id AS found_pickup_zone_id,
            dropoff.zone_id AS found_dropoff_zone_id
        FROM core.taxi_line AS line
        JOIN core.taxi_file AS taxi_file ON taxi_file.load_id = line.load_id
        LEFT JOIN #code AS vendor_code
            ON vendor_code.field = 'vendor' AND vendor_code.spelling = line.vendor
        LEFT JOIN #code AS payment_code
            ON payment_code.field = 'payment' AND payment_code.spelling = line.payment
        LEFT JOIN #code AS rate
            ON rate.field = 'rate' AND rate.spelling = line.rate_spelling
        LEFT JOIN duplicates
            ON duplicates.load_id = line.load_id AND duplicates.line_number = line.line_number
        LEFT JOIN reversals
            ON reversals.load_id = line.load_id AND reversals.line_number = line.line_number
        LEFT JOIN #pickup AS pickup
            ON pickup.load_id = line.load_id AND pickup.line_number = line.line_number
        LEFT JOIN #dropoff AS dropoff
            ON dropoff.load_id = line.load_id AND dropoff.line_number = line.line_number
        WHERE taxi_file.load_id IN (SELECT load_id FROM #load)
    ),
    limits AS (
        SELECT colours.is_green, colours.colour AS trip_colour, taxi_limit.*
        FROM (VALUES (0, 'yellow'), (1, 'green')) AS colours (is_green, colour)
        LEFT JOIN core.taxi_limit AS taxi_limit ON taxi_limit.colour = colours.colour
    )
    INSERT INTO core.taxi_trip (
        load_id, line_number, colour, pickup_at, dropoff_at, duration_seconds, distance_miles,
        passenger_count, vendor_id, rate_code, payment_type, trip_type, is_stored_and_forwarded,
        pickup_zone_id, dropoff_zone_id, pickup_latitude, pickup_longitude, dropoff_latitude, dropoff_longitude,
        fare_amount, extra, mta_tax, tip_amount, tolls_amount, ehail_fee, improvement_surcharge, congestion_surcharge,
        airport_fee, cbd_congestion_fee, total_amount, exclusion)
    SELECT
        coded.load_id, line_number, trip_colour, pickup_at, dropoff_at, duration_seconds, distance_miles,
        passenger_count,
        NULLIF(vendor_id, -1),
        NULLIF(rate_id, -1),
        payment_type, trip_type, is_stored_and_forwarded,
        COALESCE(pickup_zone_id, found_pickup_zone_id),
        COALESCE(dropoff_zone_id, found_dropoff_zone_id),
        pickup_latitude, pickup_longitude, dropoff_latitude, dropoff_longitude,
        -- A reversal keeps its signs. Any other negative amount is taken for a meter error and made positive.
        IIF(is_reversal = 1, known_fare, ABS(known_fare)),
        IIF(is_reversal = 1, extra, ABS(extra)),
        IIF(is_reversal = 1, mta_tax, ABS(mta_tax)),
        IIF(is_reversal = 1, tip_amount, ABS(tip_amount)),
        IIF(is_reversal = 1, tolls_amount, ABS(tolls_amount)),
        IIF(is_reversal = 1, ehail_fee, ABS(ehail_fee)),
        IIF(is_reversal = 1, improvement_surcharge, ABS(improvement_surcharge)),
        IIF(is_reversal = 1, congestion_surcharge, ABS(congestion_surcharge)),
        IIF(is_reversal = 1, airport_fee, ABS(airport_fee)),
        IIF(is_reversal = 1, cbd_congestion_fee, ABS(cbd_congestion_fee)),
        IIF(is_reversal = 1, total_amount, ABS(total_amount)),
        CASE
            WHEN pickup_at < period_from OR pickup_at >= period_until THEN 'outside_period'
            WHEN is_duplicate = 1 THEN 'duplicate'
            WHEN duration_seconds < 0 THEN 'negative_duration'
            WHEN distance_miles < 0 THEN 'negative_distance'
            WHEN is_reversal = 1 THEN 'reversal'
            WHEN duration_seconds < least_seconds OR duration_seconds > most_seconds THEN 'duration'
            WHEN distance_miles < least_miles OR distance_miles > most_miles THEN 'distance'
            WHEN speed_times_seconds < least_speed * duration_seconds
                OR speed_times_seconds > most_speed * duration_seconds
                THEN 'speed'
            WHEN passenger_count < least_passengers OR passenger_count > most_passengers THEN 'passengers'
            WHEN payment_type < least_payment_type OR payment_type > most_payment_type THEN 'payment_type'
            WHEN ABS(known_fare) < least_fare OR ABS(known_fare) > most_fare THEN 'fare'
        END
    FROM coded
    JOIN limits ON limits.is_green = coded.is_green;

    DELETE FROM core.taxi_outcome_total WHERE load_id IN (SELECT load_id FROM #load);
    INSERT INTO core.taxi_outcome_total (load_id, colour, outcome, trips)
    SELECT load_id, colour, COALESCE(exclusion, 'kept'), COUNT_BIG(*)
    FROM core.taxi_trip
    WHERE load_id IN (SELECT load_id FROM #load)
    GROUP BY load_id, colour, exclusion;

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT load_id, outcome, SUM(trips)
    FROM core.taxi_outcome_total
    WHERE load_id IN (SELECT load_id FROM #load)
    GROUP BY load_id, outcome;
END;
