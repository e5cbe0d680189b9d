-- One row per mode, zone and hour of the day, over all the months held. How do people leave each part of the city on a
-- usual day? Each mode is divided by its own days, so the modes can be compared, and summed over zones and hours.
CREATE VIEW answers.city_modes_by_hour AS
WITH held AS (
    SELECT mode, system_name, SUM(covered_days) AS covered_days
    FROM work.mode_month
    GROUP BY mode, system_name
),
totals AS (
    SELECT mode, system_name, zone_id, hour_of_day, SUM(trips) AS trips
    FROM work.mode_zone_hour
    WHERE zone_id IS NOT NULL
    GROUP BY mode, system_name, zone_id, hour_of_day
)
SELECT
    totals.mode,
    totals.zone_id,
    zone.zone_name,
    zone.borough,
    totals.hour_of_day,
    SUM(CAST(totals.trips AS float) / NULLIF(held.covered_days, 0))
        AS trips_per_day -- The trips that begin in the zone and hour, for each day that the mode is held.
FROM totals
JOIN held ON held.mode = totals.mode AND held.system_name = totals.system_name
LEFT JOIN answers.zones AS zone ON zone.zone_id = totals.zone_id
GROUP BY totals.mode, totals.zone_id, zone.zone_name, zone.borough, totals.hour_of_day;
