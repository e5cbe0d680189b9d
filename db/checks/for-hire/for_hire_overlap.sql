-- A file has for-hire trips of a day and company that TLC's own file also has trips for, and they match none of those.
-- If they are its trips with altered values, they count twice: unload the extract.
-- Title: For-hire trips that may count twice
-- Severity: warns
SELECT DISTINCT extract_load.load_id, extract_load.file_name, whole_load.file_name AS whole_file_name
FROM core.for_hire_day_total AS extracted
JOIN meta.file_load AS extract_load ON extract_load.load_id = extracted.load_id AND extract_load.is_publisher_name = 0
JOIN core.for_hire_day_total AS whole
    ON whole.calendar_on = extracted.calendar_on AND whole.company = extracted.company
JOIN meta.file_load AS whole_load ON whole_load.load_id = whole.load_id AND whole_load.is_publisher_name = 1
WHERE extracted.outcome = 'kept' AND whole.outcome = 'kept';
