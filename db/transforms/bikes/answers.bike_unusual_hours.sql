-- One row a station's hour with departures over 3 deviations above its mean for that year, kind of day and hour. When was it rushed?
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
-- One key of all four parts. Given them apart, an engine may first pair every station with every hour of the calendar.
usual AS (
    SELECT
        CAST(station_key AS bigint) * 1000000 + calendar_year * 100 + CAST(is_weekend AS int) * 24 + hour_of_day AS slot,
        CAST(departures AS float) / hours AS mean_departures,
        SQRT(CAST(NULLIF(hours * squared_departures - departures * departures, 0) AS float) / NULLIF(hours * (hours - 1), 0)) AS deviation
    FROM totals
),
scored AS (
    SELECT
        demand.station_key,
        demand.hour_start,
        demand.departures,
        usual.mean_departures,
        (demand.departures - usual.mean_departures) / usual.deviation AS z_score
    FROM core.bike_station_hour AS demand
    JOIN core.calendar_hour AS calendar ON calendar.hour_start = demand.hour_start
    JOIN usual
        ON usual.slot = CAST(demand.station_key AS bigint) * 1000000 + calendar.calendar_year * 100 + CAST(calendar.is_weekend AS int) * 24 + calendar.hour_of_day
    WHERE demand.departures > 0
)
SELECT
    station.system_name,
    station.station_name,
    station.station_id,
    scored.hour_start,
    scored.departures,
    scored.mean_departures,
    scored.z_score
FROM scored
JOIN core.bike_station AS station ON station.station_key = scored.station_key
WHERE scored.z_score > 3 AND station.is_depot = 0;
