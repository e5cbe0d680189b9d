-- A staging table does not hold the rows that the journal counts for a load, so something other than the loader has
-- changed it. Unload the load and load its file again, or delete rows that belong to no load.
-- Severity: blocks
WITH staged AS (
    SELECT 'bike_trips' AS source, load_id, COUNT_BIG(*) AS rows_staged FROM staging.bike_trips GROUP BY load_id
    UNION ALL SELECT 'card_transactions', load_id, COUNT_BIG(*) FROM staging.card_transactions GROUP BY load_id
    UNION ALL SELECT 'rentals', load_id, COUNT_BIG(*) FROM staging.rentals GROUP BY load_id
    UNION ALL SELECT 'subway_ridership', load_id, COUNT_BIG(*) FROM staging.subway_ridership GROUP BY load_id
    UNION ALL SELECT 'taxi_trips', load_id, COUNT_BIG(*) FROM staging.taxi_trips GROUP BY load_id
    UNION ALL SELECT 'taxi_zones', load_id, COUNT_BIG(*) FROM staging.taxi_zones GROUP BY load_id
    UNION ALL SELECT 'trip_durations', load_id, COUNT_BIG(*) FROM staging.trip_durations GROUP BY load_id
    UNION ALL SELECT 'weather', load_id, COUNT_BIG(*) FROM staging.weather GROUP BY load_id
),
journal AS (
    SELECT source, load_id, file_name, status, CASE WHEN status = 'loaded' THEN rows_loaded ELSE 0 END AS rows_expected
    FROM meta.file_load
    WHERE source IN ('bike_trips', 'card_transactions', 'rentals', 'subway_ridership', 'taxi_trips', 'taxi_zones', 'trip_durations', 'weather')
)
SELECT COALESCE(journal.load_id, staged.load_id) AS load_id, journal.file_name, journal.rows_expected, staged.rows_staged
FROM journal
FULL JOIN staged ON staged.load_id = journal.load_id AND staged.source = journal.source
WHERE COALESCE(journal.status, '') <> 'loading'
  AND COALESCE(journal.rows_expected, 0) <> COALESCE(staged.rows_staged, 0);
