-- One row per system and month that is held from its first day to its last. Which months can be compared between years?
CREATE VIEW core.bike_whole_month AS
WITH days AS (
    SELECT system_name, month_start, calendar_on, SUM(departures) AS departures
    FROM core.bike_demand_hour
    GROUP BY system_name, month_start, calendar_on
),
months AS (
    SELECT
        system_name, month_start,
        COUNT_BIG(*) AS days,
        SUM(CASE WHEN departures = 0 THEN 1 ELSE 0 END) AS empty_days,
        MIN(CASE WHEN departures > 0 THEN calendar_on END) AS first_trip_on,
        MAX(CASE WHEN departures > 0 THEN calendar_on END) AS last_trip_on,
        SUM(departures) AS departures
    FROM days
    GROUP BY system_name, month_start
),
-- The publisher splits a large month into files numbered from 1.
missing_parts AS (
    SELECT series, file_month
    FROM meta.file_load
    WHERE source = 'bike_trips' AND status = 'loaded' AND is_publisher_name = 1
    GROUP BY series, file_month
    HAVING COUNT(part) = COUNT(*) AND COUNT(DISTINCT part) < MAX(part)
)
SELECT months.system_name, months.month_start, months.days, months.departures
FROM months
LEFT JOIN missing_parts
    ON missing_parts.series = months.system_name AND missing_parts.file_month = months.month_start
WHERE months.days = DAY(EOMONTH(months.month_start))
    AND missing_parts.file_month IS NULL
    -- A file under the publisher's name covers its month even if it was cut short, so the trips must reach both ends.
    AND months.first_trip_on = months.month_start
    AND months.last_trip_on = EOMONTH(months.month_start)
    -- A storm closes the system for a few days. More than a week without trips is taken for missing data.
    AND months.empty_days <= 7;
