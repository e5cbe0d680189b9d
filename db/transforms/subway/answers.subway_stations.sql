-- One row per station. Which are the busiest?
CREATE VIEW answers.subway_stations AS
WITH totals AS (
    SELECT
        station_key,
        SUM(ridership) AS ridership,
        SUM(transfers) AS transfers,
        COUNT_BIG(*) AS days,
        MIN(calendar_on) AS first_on,
        MAX(calendar_on) AS last_on
    FROM core.subway_station_day
    GROUP BY station_key
)
SELECT
    station.station_id,
    station.station_name,
    station.borough,
    totals.ridership,
    totals.transfers,
    RANK() OVER (ORDER BY totals.ridership DESC) AS ridership_rank,
    totals.days,
    totals.first_on,
    totals.last_on,
    station.latitude,
    station.longitude,
    placed.zone_id,
    zone.zone_name
FROM totals
JOIN core.subway_station AS station ON station.station_key = totals.station_key
LEFT JOIN core.subway_station_zone AS placed ON placed.station_key = station.station_key
LEFT JOIN core.taxi_zone AS zone ON zone.zone_id = placed.zone_id;
