-- One row per column of the tables and views outside staging, work and meta. What does it mean, and where is it from?
CREATE VIEW answers.data_dictionary AS
SELECT schema_name, object_name, column_name, meaning, data_type, ordinal_position, comes_from, object_meaning
FROM meta.column_meaning;
