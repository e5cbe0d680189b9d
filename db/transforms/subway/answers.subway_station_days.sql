-- One row per station and day with riders. How many entered there, and how many by a free transfer?
CREATE VIEW answers.subway_station_days AS
SELECT
    label.station_name,
    station.station_id,
    station.borough,
    counted.calendar_on,
    counted.ridership,
    counted.transfers,
    counted.ridership_with_transfers,
    CAST(counted.transfers AS float)
        / NULLIF(counted.ridership_with_transfers, 0) AS transfers_per_rider, -- Free transfers for each rider.
    station.latitude,
    station.longitude
FROM core.subway_station_day AS counted
JOIN core.subway_station AS station ON station.station_key = counted.station_key
JOIN core.subway_station_label AS label ON label.station_id = station.station_id;
