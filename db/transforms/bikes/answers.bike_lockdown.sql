-- One row per system and month of the 2020 lockdown, over the hours covered in both years.
-- How far did demand fall from 2019?
CREATE VIEW answers.bike_lockdown AS
WITH totals AS (
    SELECT
        lockdown.system_name,
        lockdown.month_start,
        COUNT_BIG(*) AS hours,
        COUNT_BIG(DISTINCT lockdown.calendar_on) AS days,
        MIN(lockdown.calendar_on) AS first_on,
        MAX(lockdown.calendar_on) AS last_on,
        SUM(lockdown.departures) AS departures,
        SUM(year_before.departures) AS departures_year_before
    FROM core.bike_demand_hour AS lockdown
    JOIN core.bike_system_hour AS year_before
        ON year_before.system_name = lockdown.system_name
        AND year_before.hour_start = DATEADD(year, -1, lockdown.hour_start)
    WHERE lockdown.is_lockdown = 1
    GROUP BY lockdown.system_name, lockdown.month_start
)
SELECT
    system_name,
    month_start,
    hours,
    departures,
    departures_year_before,
    100 * CAST(departures - departures_year_before AS float) / NULLIF(departures_year_before, 0) AS change_pct,
    days, -- The days of the month that are compared. The lockdown began and ended within a month.
    first_on, -- The first day that is compared.
    last_on -- The last day that is compared.
FROM totals;
