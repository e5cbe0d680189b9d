-- Neither the header nor the name of a taxi file says its colour, so its trips are judged as yellow.
-- If they are green, unload it, put "green" in its name and load it again.
-- Severity: warns
SELECT load_id, file_name
FROM meta.file_load
WHERE source = 'taxi_trips' AND status = 'loaded' AND series IS NULL;
