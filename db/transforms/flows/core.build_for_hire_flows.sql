-- Fills core.for_hire_zone_flow, one row per load, month, part of the day and pair of zones, core.for_hire_zone_hour,
-- one row per load, month, hour of the day and zone, and the days that they cover. It sums the loads that changed.
CREATE PROCEDURE core.build_for_hire_flows AS
BEGIN
    DELETE FROM core.for_hire_zone_flow WHERE load_id IN (SELECT load_id FROM meta.changed_load);
    INSERT INTO core.for_hire_zone_flow (load_id, month_start, part_number, origin_zone_id, destination_zone_id, trips)
    SELECT
        load_id,
        DATETRUNC(month, CAST(pickup_at AS date)),
        DATEPART(hour, pickup_at) / 6,
        pickup_zone_id, dropoff_zone_id,
        COUNT_BIG(*)
    FROM core.for_hire_kept_trip
    WHERE load_id IN (SELECT load_id FROM meta.changed_load)
    GROUP BY
        load_id, DATETRUNC(month, CAST(pickup_at AS date)), DATEPART(hour, pickup_at) / 6,
        pickup_zone_id, dropoff_zone_id;

    -- One pass over the trips gives both the hours and the days.
    CREATE TABLE #counted (
        load_id int NOT NULL,
        calendar_on date NOT NULL,
        hour_of_day smallint NOT NULL,
        zone_id smallint NULL,
        trips bigint NOT NULL
    );
    INSERT INTO #counted (load_id, calendar_on, hour_of_day, zone_id, trips)
    SELECT load_id, CAST(pickup_at AS date), DATEPART(hour, pickup_at), pickup_zone_id, COUNT_BIG(*)
    FROM core.for_hire_kept_trip
    WHERE load_id IN (SELECT load_id FROM meta.changed_load)
    GROUP BY load_id, CAST(pickup_at AS date), DATEPART(hour, pickup_at), pickup_zone_id;

    DELETE FROM core.for_hire_zone_hour WHERE load_id IN (SELECT load_id FROM meta.changed_load);
    INSERT INTO core.for_hire_zone_hour (load_id, month_start, hour_of_day, zone_id, trips)
    SELECT load_id, DATETRUNC(month, calendar_on), hour_of_day, zone_id, SUM(trips)
    FROM #counted
    GROUP BY load_id, DATETRUNC(month, calendar_on), hour_of_day, zone_id;

    DELETE FROM work.for_hire_flow_day WHERE load_id IN (SELECT load_id FROM meta.changed_load);
    INSERT INTO work.for_hire_flow_day (load_id, calendar_on)
    SELECT DISTINCT load_id, calendar_on FROM #counted;
END;
