-- One row per load of a weather forecast. Which loads say nothing of the periods that are held, or of their age?
CREATE VIEW meta.forecast_load AS
SELECT load_id
FROM meta.file_load
WHERE source = 'weather' AND series = 'forecast';
