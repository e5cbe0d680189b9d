-- One row a direction, station and hour. What had the station seen before that hour began?
-- Every window ends at the row before. A mean is over the hours that are known, and NULL where none is.
CREATE VIEW features.bike_station_history AS
SELECT
    is_arrivals,
    station_key,
    hour_start,
    is_day_off,
    demand,

    LAG(demand, 1) OVER (PARTITION BY is_arrivals, station_key ORDER BY hour_start) AS hour_before,
    LAG(demand, 2) OVER (PARTITION BY is_arrivals, station_key ORDER BY hour_start) AS two_hours_before,
    LAG(demand, 24) OVER (PARTITION BY is_arrivals, station_key ORDER BY hour_start) AS day_before,
    LAG(demand, 168) OVER (PARTITION BY is_arrivals, station_key ORDER BY hour_start) AS week_before,
    LAG(opposite_demand, 1) OVER (PARTITION BY is_arrivals, station_key ORDER BY hour_start) AS opposite_hour_before,
    AVG(CAST(demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key ORDER BY hour_start ROWS BETWEEN 6 PRECEDING AND 1 PRECEDING) AS mean_6_hours,
    AVG(CAST(opposite_demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key ORDER BY hour_start ROWS BETWEEN 6 PRECEDING AND 1 PRECEDING) AS opposite_mean_6_hours,
    AVG(CAST(demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key ORDER BY hour_start ROWS BETWEEN 24 PRECEDING AND 1 PRECEDING) AS mean_24_hours,
    AVG(CAST(opposite_demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key ORDER BY hour_start ROWS BETWEEN 24 PRECEDING AND 1 PRECEDING) AS opposite_mean_24_hours,

    -- The same hour of the week.
    AVG(CAST(demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key, hour_of_day, day_of_week ORDER BY hour_start ROWS BETWEEN 4 PRECEDING AND 1 PRECEDING) AS usual_4_weeks,
    AVG(CAST(demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key, hour_of_day, day_of_week ORDER BY hour_start ROWS BETWEEN 12 PRECEDING AND 1 PRECEDING) AS usual_12_weeks,

    -- The same hour on the last days of the same kind: working days, or weekends and holidays.
    AVG(CAST(demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key, hour_of_day, is_day_off ORDER BY hour_start ROWS BETWEEN 5 PRECEDING AND 1 PRECEDING) AS usual_5_days,
    AVG(CAST(demand AS float)) OVER (
        PARTITION BY is_arrivals, station_key, hour_of_day, is_day_off ORDER BY hour_start ROWS BETWEEN 20 PRECEDING AND 1 PRECEDING) AS usual_20_days
FROM features.bike_station_clock;
