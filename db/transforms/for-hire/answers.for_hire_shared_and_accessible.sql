-- One row per month and company, over kept trips. How many rides are shared, and how many are accessible?
-- Each share is of the trips whose file tells. Where none does, the count and the share are NULL.
CREATE VIEW answers.for_hire_shared_and_accessible AS
SELECT
    month_start,
    company,
    SUM(trips) AS trips,
    SUM(shared_requested) AS shared_requested,
    100 * CAST(SUM(shared_requested) AS float) / NULLIF(SUM(shared_requested_known), 0) AS shared_requested_pct,
    SUM(shared_matched) AS shared_matched,
    100 * CAST(SUM(shared_matched) AS float) / NULLIF(SUM(shared_matched_known), 0) AS shared_matched_pct,
    SUM(wheelchair_requested) AS wheelchair_requested,
    100 * CAST(SUM(wheelchair_requested) AS float)
        / NULLIF(SUM(wheelchair_requested_known), 0) AS wheelchair_requested_pct,
    SUM(wheelchair_vehicle) AS wheelchair_vehicle,
    100 * CAST(SUM(wheelchair_vehicle) AS float) / NULLIF(SUM(wheelchair_vehicle_known), 0) AS wheelchair_vehicle_pct,
    SUM(access_a_ride) AS access_a_ride,
    100 * CAST(SUM(access_a_ride) AS float) / NULLIF(SUM(access_a_ride_known), 0) AS access_a_ride_pct
FROM core.for_hire_month_total
GROUP BY month_start, company;
