-- A weather file has temperatures that New York cannot have in that month, so it is in °F or from another place.
-- Unload it, and load it again with its units stated or for the right place.
-- Title: Temperatures that New York cannot have
-- Severity: blocks
WITH limits AS (
    -- The city's record lows and highs, widened by about 4 °C for outlying grid points and for new records.
    SELECT month_of_year, lowest_c, highest_c
    FROM (VALUES
        (1, -27, 27), (2, -30, 30), (3, -21, 34), (4, -15, 40), (5, -4, 41), (6, 2, 43),
        (7, 7, 45), (8, 5, 44), (9, 0, 43), (10, -7, 39), (11, -19, 33), (12, -29, 28)
    ) AS months (month_of_year, lowest_c, highest_c)
)
SELECT
    reading.load_id,
    file_load.file_name,
    COUNT_BIG(*) AS hours,
    MIN(reading.hour_start) AS first_hour,
    MIN(reading.temperature_c) AS lowest_c,
    MAX(reading.temperature_c) AS highest_c
FROM work.weather_reading AS reading
JOIN limits ON limits.month_of_year = MONTH(reading.hour_start)
JOIN meta.file_load AS file_load ON file_load.load_id = reading.load_id
WHERE reading.temperature_c NOT BETWEEN limits.lowest_c AND limits.highest_c
GROUP BY reading.load_id, file_load.file_name;
