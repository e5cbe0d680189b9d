-- Fills core.bike_dock_flow: one row per month, part of the day and pair of docks. It sums the months that changed.
CREATE PROCEDURE core.build_bike_dock_flows AS
BEGIN
    DECLARE @last_millisecond_of_day int = 86399999;

    CREATE TABLE #month (month_start date NOT NULL);
    INSERT INTO #month (month_start)
    SELECT DISTINCT DATETRUNC(month, calendar_on) FROM meta.changed_day;

    DECLARE @from datetime2(3) = (SELECT MIN(month_start) FROM #month);
    DECLARE @until datetime2(3) = (
        SELECT DATEADD(millisecond, @last_millisecond_of_day, CAST(EOMONTH(MAX(month_start)) AS datetime2(3)))
        FROM #month
    );

    DELETE FROM core.bike_dock_flow WHERE month_start IN (SELECT month_start FROM #month);

    WITH trips AS (
        SELECT
            DATETRUNC(month, CAST(started_at AS date)) AS month_start,
            CAST(DATEPART(hour, started_at) / 6 AS smallint) AS part_number,
            start_dock_key, end_dock_key
        FROM core.bike_trip
        WHERE started_at BETWEEN @from AND @until
    )
    INSERT INTO core.bike_dock_flow (month_start, part_number, start_dock_key, end_dock_key, trips)
    SELECT month_start, part_number, start_dock_key, end_dock_key, COUNT_BIG(*)
    FROM trips
    WHERE month_start IN (SELECT month_start FROM #month)
    GROUP BY month_start, part_number, start_dock_key, end_dock_key;
END;
