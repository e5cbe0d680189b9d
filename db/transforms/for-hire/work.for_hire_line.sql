-- One row per staged line, with NULL for its placeholders. Whose trip is it, and does it lie in its file's period? It
-- has rows only while a transform runs.
CREATE VIEW work.for_hire_line AS
WITH cleaned AS (
    SELECT
        line.*,
        UPPER(line.hvfhs_license_num) AS license_number,
        UPPER(COALESCE(line.dispatching_base_num, line.dispatching_base_number)) AS base_number,
        -- Zone 264 is TLC's "unknown", and there is no zone 0.
        CASE WHEN line.pickup_zone_id BETWEEN 1 AND 263 THEN line.pickup_zone_id END AS pickup_place_id,
        CASE WHEN line.dropoff_zone_id BETWEEN 1 AND 263 THEN line.dropoff_zone_id END AS dropoff_place_id
    FROM staging.for_hire_trips AS line
)
SELECT
    cleaned.load_id, line_number, pickup_at, base_number,
    -- A high-volume licence that no rule names stands for its company.
    COALESCE(
        licensed.company, based.company, cleaned.license_number COLLATE DATABASE_DEFAULT, N'Other for-hire'
    ) AS company,
    IIF(cleaned.license_number IS NULL AND based.license_number IS NULL, 0, 1) AS is_high_volume,
    -- A time that was not reported is written as 1989-01-01, or as another day long before the records begin.
    CASE WHEN dropoff_at >= '2009-01-01' THEN dropoff_at END AS dropoff_at,
    CASE WHEN requested_at >= '2009-01-01' THEN requested_at END AS requested_at,
    -- Zone 265 is outside the city, but bases that report no places write it too. So it needs a place at the other end.
    IIF(pickup_zone_id = 265 AND dropoff_place_id IS NOT NULL, pickup_zone_id, pickup_place_id) AS pickup_zone_id,
    IIF(dropoff_zone_id = 265 AND pickup_place_id IS NOT NULL, dropoff_zone_id, dropoff_place_id) AS dropoff_zone_id,
    trip_miles, trip_seconds, base_passenger_fare, tolls, black_car_fund, sales_tax, congestion_surcharge, airport_fee,
    cbd_congestion_fee, tips, driver_pay,
    CASE
        -- A number above 1 is a trip's place in a chain of shared rides.
        WHEN sr_flag IS NOT NULL THEN IIF(UPPER(sr_flag) IN (N'0', N'0.0', N'N', N'NO', N'F', N'FALSE'), 0, 1)
        -- An empty flag means "not shared" only since July 2017. Earlier months were reissued with the column empty.
        WHEN for_hire_file.has_sr_flag = 1 AND pickup_at >= '2017-07-01' THEN 0
    END AS is_flagged_shared,
    shared_request_flag, shared_match_flag, access_a_ride_flag, wav_request_flag, wav_match_flag,
    IIF(pickup_at >= for_hire_file.period_from AND pickup_at < for_hire_file.period_until, 1, 0) AS is_in_period
FROM cleaned
JOIN work.for_hire_file AS for_hire_file ON for_hire_file.load_id = cleaned.load_id
LEFT JOIN core.for_hire_company_rule AS licensed ON licensed.license_number = cleaned.license_number
LEFT JOIN core.for_hire_company_rule AS based ON based.license_number = cleaned.base_number;
