-- One row, with the first and last snapshot that the running procedure must redo, and the unchanged snapshot on either
-- side. A side with no such snapshot is NULL, and all are NULL when no snapshot has changed.
CREATE VIEW work.dock_changed_span AS
WITH changed AS (
    SELECT MIN(snapshot_utc) AS from_utc, MAX(snapshot_utc) AS until_utc
    FROM work.dock_status_file
    WHERE snapshot_at IS NOT NULL AND load_id IN (SELECT load_id FROM meta.changed_load)
)
SELECT
    (SELECT MAX(snapshot_utc) FROM core.dock_snapshot WHERE snapshot_utc < changed.from_utc) AS before_utc,
    changed.from_utc,
    changed.until_utc,
    (SELECT MIN(snapshot_utc) FROM core.dock_snapshot WHERE snapshot_utc > changed.until_utc) AS after_utc
FROM changed;
