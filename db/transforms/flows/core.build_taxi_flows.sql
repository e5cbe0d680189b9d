-- Fills core.taxi_zone_flow, one row per load, colour, month, part of the day and pair of zones, and
-- core.taxi_zone_hour, one row per load, colour, month, hour of the day and zone. It sums the loads that changed.
CREATE PROCEDURE core.build_taxi_flows AS
BEGIN
    DELETE FROM core.taxi_zone_flow WHERE load_id IN (SELECT load_id FROM meta.changed_load);
    INSERT INTO core.taxi_zone_flow (
        load_id, colour, month_start, part_number, origin_zone_id, destination_zone_id, trips)
    SELECT
        load_id, colour,
        DATETRUNC(month, CAST(pickup_at AS date)),
        DATEPART(hour, pickup_at) / 6,
        pickup_zone_id, dropoff_zone_id,
        COUNT_BIG(*)
    FROM core.taxi_kept_trip
    WHERE load_id IN (SELECT load_id FROM meta.changed_load)
    GROUP BY
        load_id, colour, DATETRUNC(month, CAST(pickup_at AS date)), DATEPART(hour, pickup_at) / 6,
        pickup_zone_id, dropoff_zone_id;

    DELETE FROM core.taxi_zone_hour WHERE load_id IN (SELECT load_id FROM meta.changed_load);
    INSERT INTO core.taxi_zone_hour (load_id, colour, month_start, hour_of_day, zone_id, trips)
    SELECT
        load_id, colour,
        DATETRUNC(month, CAST(pickup_at AS date)),
        DATEPART(hour, pickup_at),
        pickup_zone_id,
        COUNT_BIG(*)
    FROM core.taxi_kept_trip
    WHERE load_id IN (SELECT load_id FROM meta.changed_load)
    GROUP BY load_id, colour, DATETRUNC(month, CAST(pickup_at AS date)), DATEPART(hour, pickup_at), pickup_zone_id;
END;
