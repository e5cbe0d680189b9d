-- Fills core.tlc_month: one row per month and class of licence, from the newest edition of TLC's monthly report that
-- has it. The reports are small, so all are read again.
CREATE PROCEDURE core.build_tlc_months AS
BEGIN
    CREATE TABLE #line (load_id int NOT NULL, line_number bigint NOT NULL, newness bigint NOT NULL);

    -- Each edition adds months, so the one that reaches further is the newer, whatever its file's name or date.
    WITH editions AS (
        SELECT load_id, MAX(month_start) AS last_month
        FROM staging.tlc_totals
        WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1)
        GROUP BY load_id
    )
    INSERT INTO #line (load_id, line_number, newness)
    SELECT
        line.load_id, line.line_number,
        ROW_NUMBER() OVER (
            PARTITION BY DATETRUNC(month, line.month_start), line.license_class
            ORDER BY editions.last_month DESC, edition.edition_number DESC, line.line_number DESC)
    FROM staging.tlc_totals AS line
    JOIN editions ON editions.load_id = line.load_id
    JOIN meta.load_edition AS edition ON edition.load_id = line.load_id;

    DELETE FROM core.tlc_month;
    INSERT INTO core.tlc_month (
        month_start, license_class, trips_per_day, shared_trips_per_day, farebox_per_day, unique_drivers,
        unique_vehicles, vehicles_per_day, avg_days_vehicles_on_road, avg_hours_per_day_per_vehicle,
        avg_days_drivers_on_road, avg_hours_per_day_per_driver, avg_minutes_per_trip, paid_by_card_pct, load_id,
        line_number)
    SELECT
        DATETRUNC(month, month_start), license_class, trips_per_day, shared_trips_per_day, farebox_per_day,
        unique_drivers, unique_vehicles, vehicles_per_day, avg_days_vehicles_on_road, avg_hours_per_day_per_vehicle,
        avg_days_drivers_on_road, avg_hours_per_day_per_driver, avg_minutes_per_trip, paid_by_card_pct, staged.load_id,
        staged.line_number
    FROM staging.tlc_totals AS staged
    JOIN #line AS line ON line.load_id = staged.load_id AND line.line_number = staged.line_number
    WHERE line.newness = 1;

    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT load_id, 'kept', COUNT_BIG(*)
    FROM core.tlc_month
    GROUP BY load_id
    UNION ALL
    SELECT load_id, 'duplicate', COUNT_BIG(*)
    FROM #line
    WHERE newness > 1
    GROUP BY load_id;
END;
