-- Two lines give different counts for one hour, and the higher is kept. Unload the file that is wrong.
-- Title: Rental hours with two different counts
-- Severity: warns
SELECT line.load_id, line.line_number, line.hour_start, line.rentals, kept.rentals AS rentals_kept
FROM work.rental_line AS line
JOIN meta.file_load ON file_load.load_id = line.load_id AND file_load.status = 'loaded'
JOIN core.rental_hour AS kept ON kept.hour_start = line.hour_start
WHERE line.rentals <> kept.rentals;
