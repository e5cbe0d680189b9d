-- One row per for-hire trip that breaks no rule. Who carried it, when, from where to where, and for how much?
CREATE VIEW core.for_hire_kept_trip AS
SELECT
    load_id, line_number, company, license_class, base_number, requested_at, pickup_at, dropoff_at, wait_seconds,
    duration_seconds, distance_miles, pickup_zone_id, dropoff_zone_id, fare_amount, tolls_amount, taxes_and_fees,
    tip_amount, driver_pay, is_shared_requested, is_shared_matched, is_access_a_ride, is_wheelchair_requested,
    is_wheelchair_vehicle
FROM core.for_hire_trip
WHERE exclusion IS NULL;
