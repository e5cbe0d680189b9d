-- One row per month, mode and system that is held. For how many days, and how many of its trips have a zone?
-- Only bikes have a system other than new_york.
CREATE VIEW answers.city_modes_by_month AS
WITH totals AS (
    SELECT
        mode,
        system_name,
        month_start,
        SUM(trips) AS trips,
        SUM(CASE WHEN zone_id IS NOT NULL THEN trips END) AS trips_with_zone
    FROM work.mode_zone_hour
    GROUP BY mode, system_name, month_start
)
SELECT
    held.month_start,
    held.mode,
    held.system_name,
    held.covered_days,
    COALESCE(totals.trips, 0) AS trips,
    COALESCE(totals.trips_with_zone, 0) AS trips_with_zone,
    CAST(COALESCE(totals.trips, 0) AS float) / NULLIF(held.covered_days, 0) AS trips_per_day
FROM work.mode_month AS held
LEFT JOIN totals
    ON totals.mode = held.mode AND totals.system_name = held.system_name AND totals.month_start = held.month_start;
