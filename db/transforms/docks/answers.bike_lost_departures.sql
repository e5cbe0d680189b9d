-- One row per station that was empty in hours that trip files cover too. About how many departures did that cost?
-- Each empty stretch is valued at the station's departures in like hours in which it had bikes throughout. Like hours
-- have the same hour of the day and kind of day, in the same month or, if that has none, in any month. Empty time with
-- no like hour is in unrated_hours and adds nothing. Stations run empty when demand is high, so the estimate is low.
CREATE VIEW answers.bike_lost_departures AS
WITH shared_hours AS (
    SELECT
        recorded.feed_station_key, calendar.month_start, calendar.hour_of_day, recorded.empty_seconds, trips.departures,
        CASE WHEN calendar.is_weekend = 1 OR calendar.is_holiday = 1 THEN 1 ELSE 0 END AS is_day_off,
        -- Trip files do not tell the two showings of autumn's repeated hour apart, so it gives no rate.
        CASE
            WHEN recorded.in_service_seconds = 3600 AND recorded.empty_seconds = 0 AND calendar.is_repeated = 0 THEN 1
            ELSE 0
        END AS is_stocked
    FROM core.dock_station_hour AS recorded
    JOIN core.dock_trip_station AS link ON link.feed_station_key = recorded.feed_station_key
    JOIN core.bike_station_hour AS trips
        ON trips.station_key = link.station_key AND trips.hour_start = recorded.hour_start
    JOIN core.calendar_hour AS calendar ON calendar.hour_start = recorded.hour_start
),
like_hours AS (
    SELECT
        feed_station_key, is_day_off, hour_of_day,
        CAST(SUM(empty_seconds) AS float) / 3600 AS empty_hours,
        SUM(is_stocked) AS stocked_hours,
        SUM(is_stocked * departures) AS stocked_departures
    FROM shared_hours
    GROUP BY feed_station_key, is_day_off, hour_of_day, month_start
),
rated AS (
    SELECT
        feed_station_key,
        empty_hours,
        COALESCE(
            CAST(stocked_departures AS float) / NULLIF(stocked_hours, 0),
            CAST(SUM(stocked_departures) OVER (PARTITION BY feed_station_key, is_day_off, hour_of_day) AS float)
                / NULLIF(SUM(stocked_hours) OVER (PARTITION BY feed_station_key, is_day_off, hour_of_day), 0)
        ) AS departures_an_hour
    FROM like_hours
),
totals AS (
    SELECT
        feed_station_key,
        SUM(empty_hours) AS empty_hours,
        SUM(CASE WHEN departures_an_hour IS NULL THEN empty_hours ELSE 0 END) AS unrated_hours,
        SUM(empty_hours * departures_an_hour) AS lost_departures
    FROM rated
    WHERE empty_hours > 0
    GROUP BY feed_station_key
)
SELECT
    station.feed_station_id,
    station.station_name,
    station.trip_station_id,
    totals.empty_hours,
    totals.unrated_hours,
    totals.lost_departures,
    station.latitude,
    station.longitude
FROM totals
JOIN core.dock_named_station AS station ON station.feed_station_key = totals.feed_station_key;
