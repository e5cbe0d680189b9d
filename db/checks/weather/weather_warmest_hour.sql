-- A weather file is warmest hours away from mid-afternoon, so its times were probably read on the wrong clock. If it
-- is warmest before noon, local times were read as GMT (UTC): load it again with `--replace --times local`. If it is
-- warmest in the evening, UTC was read as local time: use `--replace --times utc`. In a file of a day or two, a front
-- can do the same.
-- Title: Weather that is warmest at the wrong hour
-- Severity: warns
WITH steps AS (
    SELECT
        load_id,
        hour_start,
        LAG(hour_start) OVER (PARTITION BY load_id ORDER BY hour_start) AS hour_before,
        temperature_c - LAG(temperature_c) OVER (PARTITION BY load_id ORDER BY hour_start) AS warming_c
    FROM work.weather_reading
    WHERE temperature_c IS NOT NULL
),
-- The change from hour to hour shows the daily curve without the trend of a warm or cold spell.
curve AS (
    SELECT load_id, (DATEPART(hour, hour_start) - 0.5e0) * PI() / 12 AS angle, AVG(warming_c) AS warming_c
    FROM steps
    WHERE DATEDIFF(hour, hour_before, hour_start) = 1
    GROUP BY load_id, DATEPART(hour, hour_start)
),
-- One wave a day is fitted to the changes. A whole day of readings has 23 of them.
waves AS (
    SELECT load_id, SUM(warming_c * SIN(angle)) AS sine, SUM(warming_c * COS(angle)) AS cosine
    FROM curve
    GROUP BY load_id
    HAVING COUNT(*) >= 23
),
-- The warmest hour comes six hours after the fastest warming. A curve that is all but flat has none.
peaks AS (
    SELECT
        load_id,
        CASE WHEN SQUARE(sine) + SQUARE(cosine) > 1 THEN 18 + ATN2(-sine, -cosine) * 12 / PI() END AS warmest_hour
    FROM waves
)
SELECT peaks.load_id, file_load.file_name, CAST(ROUND(peaks.warmest_hour, 0) AS int) AS warmest_hour
FROM peaks
JOIN meta.file_load AS file_load ON file_load.load_id = peaks.load_id
-- New York is warmest at about 15:00, and four or five hours from UTC.
WHERE (peaks.warmest_hour BETWEEN 8 AND 12.5e0 OR peaks.warmest_hour BETWEEN 18 AND 22)
    -- The files that `fetch` saves state their offset.
    AND file_load.is_publisher_name = 0;
