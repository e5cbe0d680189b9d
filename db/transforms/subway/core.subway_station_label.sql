-- One row per station. Which name tells it from every other? Where stations share a name, each has its id after it.
CREATE VIEW core.subway_station_label AS
SELECT
    station_id,
    CASE
        WHEN COUNT_BIG(*) OVER (PARTITION BY station_name) > 1 THEN CONCAT(station_name, N' #', station_id)
        ELSE station_name
    END AS station_name
FROM core.subway_station;
