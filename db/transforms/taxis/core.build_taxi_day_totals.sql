-- Fills core.taxi_day_total: one row per load, day, colour and outcome, for each load that was judged again.
CREATE PROCEDURE core.build_taxi_day_totals AS
BEGIN
    DELETE FROM core.taxi_day_total WHERE load_id IN (SELECT load_id FROM meta.changed_load);
    INSERT INTO core.taxi_day_total (load_id, calendar_on, colour, outcome, trips)
    SELECT load_id, CAST(pickup_at AS date), colour, COALESCE(exclusion, 'kept'), COUNT_BIG(*)
    FROM core.taxi_trip
    WHERE load_id IN (SELECT load_id FROM meta.changed_load)
    GROUP BY load_id, CAST(pickup_at AS date), colour, exclusion;
END;
