-- One row per month, mode, zone and hour of the day in which trips began. How do people leave each part of the city?
-- Modes are held for different days, so compare trips_per_day, which divides by the mode's covered days in the month.
-- Trips with no zone are left out. answers.city_modes_by_month counts them.
CREATE VIEW answers.city_by_zone_hour AS
WITH totals AS (
    SELECT
        counted.month_start,
        counted.mode,
        counted.zone_id,
        counted.hour_of_day,
        SUM(counted.trips) AS trips,
        SUM(CAST(counted.trips AS float) / NULLIF(held.covered_days, 0)) AS trips_per_day,
        MAX(held.covered_days) AS covered_days
    FROM work.mode_zone_hour AS counted
    JOIN work.mode_month AS held
        ON held.mode = counted.mode AND held.system_name = counted.system_name
        AND held.month_start = counted.month_start
    WHERE counted.zone_id IS NOT NULL
    GROUP BY counted.month_start, counted.mode, counted.zone_id, counted.hour_of_day
)
SELECT
    totals.month_start,
    totals.mode,
    totals.zone_id,
    zone.zone_name,
    zone.borough,
    totals.hour_of_day,
    totals.trips,
    totals.trips_per_day,
    totals.covered_days
FROM totals
LEFT JOIN answers.zones AS zone ON zone.zone_id = totals.zone_id;
