-- One row per borough and hour. How many riders entered, how many stations were busy, and what was the weather?
-- To combine rows, weigh the two means by station_hours.
CREATE VIEW answers.subway_hours AS
SELECT
    counted.borough,
    counted.hour_start,
    calendar.calendar_on,
    calendar.hour_of_day,
    calendar.is_day_off,
    band.from_c,
    band.precipitation,
    counted.stations AS station_hours, -- The stations that the hour is held for.
    counted.ridership,
    CAST(counted.ridership AS float)
        / NULLIF(counted.stations, 0) AS ridership_per_station_hour, -- Riders for each station in the hour.
    CAST(counted.busy_stations AS float)
        / NULLIF(counted.stations, 0) AS busy_share -- The share of the stations, from 0 to 1, above their own median.
FROM core.subway_borough_hour AS counted
JOIN core.subway_calendar AS calendar ON calendar.hour_start = counted.hour_start
LEFT JOIN core.weather_band AS band ON band.hour_start = counted.hour_start;
