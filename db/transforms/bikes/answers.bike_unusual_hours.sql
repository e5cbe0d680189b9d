-- One row per unusually busy hour at a station, depots left out. When was there a rush?
-- An hour is unusual when its departures are over 3 standard deviations above the station's mean
-- for that year, kind of day and hour. The event is the largest of those within 500 metres and two hours.
CREATE VIEW answers.bike_unusual_hours AS
WITH totals AS (
    SELECT
        station_key,
        YEAR(month_start) AS calendar_year,
        is_weekend,
        hour_of_day,
        SUM(hours) AS hours,
        SUM(departures) AS departures,
        SUM(squared_departures) AS squared_departures
    FROM core.bike_station_profile
    GROUP BY station_key, YEAR(month_start), is_weekend, hour_of_day
),
-- The slot packs the station, year, kind of day and hour into one number, so that the join has a single key.
-- Given four keys, an engine may first pair every station with every hour of the calendar.
-- The year takes four digits, and the 48 hours of the two kinds of day take the last two.
usual AS (
    SELECT
        CAST(station_key AS bigint) * 1000000
            + calendar_year * 100
            + CAST(is_weekend AS int) * 24
            + hour_of_day AS slot,
        CAST(departures AS float) / NULLIF(hours, 0) AS mean_departures,
        -- This is the sample standard deviation, from the sums. It is NULL where the hours never vary.
        SQRT(
            CAST(NULLIF(hours * squared_departures - departures * departures, 0) AS float)
            / NULLIF(hours * (hours - 1), 0)
        ) AS deviation
    FROM totals
),
scored AS (
    SELECT
        demand.station_key,
        demand.hour_start,
        demand.departures,
        usual.mean_departures,
        (demand.departures - usual.mean_departures) / NULLIF(usual.deviation, 0) AS z_score
    FROM core.bike_station_hour AS demand
    JOIN core.calendar_hour AS calendar ON calendar.hour_start = demand.hour_start
    JOIN usual
        ON usual.slot = CAST(demand.station_key AS bigint) * 1000000
            + calendar.calendar_year * 100
            + CAST(calendar.is_weekend AS int) * 24
            + calendar.hour_of_day
    WHERE demand.departures > 0
)
SELECT
    station.system_name,
    station.station_name,
    station.station_id,
    scored.hour_start,
    scored.departures,
    scored.mean_departures,
    scored.z_score,
    nearby.event_name,
    nearby.event_type,
    COALESCE(nearby.events, 0) AS events
FROM scored
JOIN core.bike_station AS station ON station.station_key = scored.station_key
LEFT JOIN work.bike_main_event AS nearby
    ON nearby.station_key = scored.station_key AND nearby.hour_start = scored.hour_start
WHERE scored.z_score > 3 AND station.is_depot = 0;
