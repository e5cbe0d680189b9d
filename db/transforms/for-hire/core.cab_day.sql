-- One row per load, day, company and outcome, over the taxi and for-hire trips that lie in their file's period. How
-- many trips were reported, which leaves out only duplicates, and how many were kept?
CREATE VIEW core.cab_day AS
WITH days AS (
    SELECT
        load_id, calendar_on, outcome, trips,
        CAST(IIF(colour = 'green', N'Green taxi', N'Yellow taxi') AS nvarchar(40)) AS company,
        CAST(colour AS varchar(11)) AS license_class
    FROM core.taxi_day_total
    UNION ALL
    SELECT load_id, calendar_on, outcome, trips, company, license_class
    FROM core.for_hire_day_total
)
SELECT
    load_id, calendar_on, company, license_class, outcome,
    DATETRUNC(month, calendar_on) AS month_start,
    IIF(outcome = 'duplicate', 0, trips) AS reported_trips,
    IIF(outcome = 'kept', trips, 0) AS kept_trips
FROM days
WHERE outcome <> 'outside_period';
