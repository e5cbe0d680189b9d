-- One row per mode, system and month. On how many days is it held? Only bikes have more than one system.
CREATE VIEW work.mode_month AS
WITH days_held AS (
    SELECT CAST(colour AS varchar(8)) AS mode, 'new_york' AS system_name, CAST(hour_start AS date) AS calendar_on
    FROM core.taxi_hour_total
    UNION
    SELECT 'for_hire', 'new_york', calendar_on FROM work.for_hire_flow_day
    UNION
    SELECT 'bike', system_name, calendar_on FROM core.bike_covered_day
    UNION
    SELECT 'subway', 'new_york', CAST(hour_start AS date) FROM core.subway_system_hour
)
SELECT mode, system_name, DATETRUNC(month, calendar_on) AS month_start, COUNT_BIG(*) AS covered_days
FROM days_held
GROUP BY mode, system_name, DATETRUNC(month, calendar_on);
