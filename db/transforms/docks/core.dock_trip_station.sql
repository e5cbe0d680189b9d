-- One row per station of the feed that the trip files know. Which row of core.bike_station is it?
-- It is a view, so that the feed and the trips may be loaded in either order and neither rebuilds the other.
CREATE VIEW core.dock_trip_station AS
-- Today's trip files use the feed's short_name, and those of 2019 its station_id. core.bike_dock holds 5886.1 as
-- 5886.10, so a short_name is read in the same way.
WITH ids AS (
    SELECT
        feed_station_key,
        'short_name' AS matched_by,
        CASE
            WHEN short_name COLLATE Latin1_General_BIN2 LIKE N'%[0-9].[0-9]'
                AND short_name COLLATE Latin1_General_BIN2 NOT LIKE N'%[^0-9.]%'
                THEN short_name + N'0'
            ELSE short_name
        END AS station_id
    FROM core.dock_station
    UNION ALL
    SELECT feed_station_key, 'station_id', feed_station_id
    FROM core.dock_station
),
candidates AS (
    SELECT
        ids.feed_station_key, ids.matched_by, station.station_key, station.station_label, station.last_service_on,
        CASE
            WHEN CAST(feed.described_utc AS date) BETWEEN station.first_service_on AND station.last_service_on THEN 1
            ELSE 0
        END AS was_in_service,
        CASE WHEN dock.dock_name = feed.station_name THEN 1 ELSE 0 END AS has_same_name,
        ABS(feed.latitude - station.latitude) + ABS(feed.longitude - station.longitude) AS degrees_apart
    FROM ids
    JOIN core.dock_station AS feed ON feed.feed_station_key = ids.feed_station_key
    JOIN core.bike_dock AS dock ON dock.station_id = ids.station_id
    JOIN core.bike_station_dock AS member ON member.dock_key = dock.dock_key
    JOIN core.bike_station AS station ON station.station_key = member.station_key
),
-- Ids have been used again, so several stations may fit. An id that is over 0.25 degrees away (about 20 km) is
-- another city's.
ranked AS (
    SELECT
        feed_station_key, station_key, matched_by,
        ROW_NUMBER() OVER (
            PARTITION BY feed_station_key
            ORDER BY
                was_in_service DESC, has_same_name DESC, COALESCE(degrees_apart, 0.25e0), last_service_on DESC,
                matched_by, station_label) AS place
    FROM candidates
    WHERE COALESCE(degrees_apart, 0) <= 0.25e0
)
SELECT feed_station_key, station_key, matched_by
FROM ranked
WHERE place = 1;
