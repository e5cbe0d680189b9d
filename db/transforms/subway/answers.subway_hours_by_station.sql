-- One row per station and hour. How many riders entered, was the station busy, and what was the weather?
-- It is answers.subway_hours for each station, and is large, so filter it.
CREATE VIEW answers.subway_hours_by_station AS
SELECT
    label.station_name,
    station.borough,
    counted.hour_start,
    calendar.calendar_on,
    calendar.hour_of_day,
    calendar.is_day_off,
    band.from_c,
    band.precipitation,
    1 AS station_hours, -- The station-hours that the row stands for, which is 1.
    counted.ridership,
    CAST(counted.ridership AS float) AS ridership_per_station_hour, -- Riders an hour. Take its mean over several rows.
    CAST(IIF(counted.ridership > typical.median_ridership, 1, 0) AS float)
        AS busy_share -- 1 if the station was above its own median for the band, and else 0.
FROM core.subway_station_hour AS counted
JOIN core.subway_station AS station ON station.station_key = counted.station_key
JOIN core.subway_station_label AS label ON label.station_id = station.station_id
JOIN core.subway_calendar AS calendar ON calendar.hour_start = counted.hour_start
LEFT JOIN core.subway_band_median AS typical
    ON typical.station_key = counted.station_key AND typical.band_number = calendar.band_number
LEFT JOIN core.weather_band AS band ON band.hour_start = counted.hour_start;
