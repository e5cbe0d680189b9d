-- A file has taxi trips from a month and colour that the publisher's whole file is also loaded for, and they
-- match none of its trips. If they are its trips with altered values, they count twice: unload the extract.
-- Title: Taxi trips that may count twice
-- Severity: warns
SELECT DISTINCT extract_load.load_id, extract_load.file_name, whole_load.file_name AS whole_file_name
FROM core.taxi_hour_total AS totals
JOIN meta.file_load AS extract_load
    ON extract_load.load_id = totals.load_id AND extract_load.is_publisher_name = 0
JOIN meta.file_load AS whole_load
    ON whole_load.file_month = CAST(DATETRUNC(month, totals.hour_start) AS date)
    AND whole_load.series = totals.colour
WHERE whole_load.source = 'taxi_trips'
    AND whole_load.status = 'loaded'
    AND whole_load.is_publisher_name = 1;
