-- Repeats the one loaded day of snapshots, with its journal, until there are as many days as the variable says.
CREATE TEMP TABLE repeated AS
SELECT
    load_id AS original_id,
    load_id + CAST(day AS int) * (SELECT max(load_id) FROM meta.file_load) AS new_id,
    to_days(CAST(day AS int)) AS shift
FROM meta.file_load, range(1, getvariable('days')) AS days (day)
WHERE source = 'dock_status';

INSERT INTO meta.file_load
SELECT original.* REPLACE (
    new_id AS load_id,
    concat(new_id, '_', file_name) AS file_name,
    concat(path, '.', new_id) AS path,
    md5(concat(stamp, new_id)) AS stamp,
    md5(concat(head_hash, new_id)) AS head_hash,
    md5(concat(content_hash, new_id)) AS content_hash,
    named_at + shift AS named_at)
FROM meta.file_load AS original
JOIN repeated ON original_id = load_id
ORDER BY new_id;

INSERT INTO meta.load_column
SELECT original.* REPLACE (new_id AS load_id)
FROM meta.load_column AS original
JOIN repeated ON original_id = load_id
ORDER BY new_id;

INSERT INTO meta.load_hour
SELECT original.* REPLACE (new_id AS load_id, calendar_on + shift AS calendar_on, newest_at + shift AS newest_at)
FROM meta.load_hour AS original
JOIN repeated ON original_id = load_id
ORDER BY new_id;

INSERT INTO meta.load_month
SELECT original.* REPLACE (
    new_id AS load_id, date_trunc('month', newest_at + shift) AS month, newest_at + shift AS newest_at)
FROM meta.load_month AS original
JOIN repeated ON original_id = load_id
ORDER BY new_id;

-- The rows are stored in the order of their loads, as the loader stores them.
INSERT INTO staging.dock_status
SELECT original.* REPLACE (new_id AS load_id, snapshot_utc + shift AS snapshot_utc)
FROM staging.dock_status AS original
JOIN repeated ON original_id = load_id
ORDER BY new_id, line_number;
