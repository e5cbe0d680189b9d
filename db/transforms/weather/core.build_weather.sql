-- Fills core.weather_hour: one row per hour, with the newest value that any file of observations has for each measure.
CREATE PROCEDURE core.build_weather AS
BEGIN
    -- The hours to redo are those that a changed load had before this run, and those that it has after.
    CREATE TABLE #redo (hour_start datetime2(0) NOT NULL);

    INSERT INTO #redo (hour_start)
    SELECT hour_start FROM work.weather_reading
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1)
    UNION
    SELECT hour_start FROM work.weather_amount
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);

    DELETE FROM work.weather_reading
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);

    DELETE FROM work.weather_amount
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);

    INSERT INTO work.weather_reading (
        load_id, precedence, hour_start, line_count,
        temperature_c, apparent_temperature_c, humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions)
    SELECT
        load_id, precedence, DATETRUNC(hour, observed_at), COUNT_BIG(*),
        AVG(temperature_c), AVG(apparent_temperature_c), AVG(humidity_pct), AVG(wind_kmh), AVG(visibility_km),
        AVG(cloud_cover_pct), MAX(conditions)
    FROM work.weather_line
    WHERE is_summary = 0
        AND is_forecast = 0
        AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1)
    GROUP BY load_id, precedence, DATETRUNC(hour, observed_at);

    -- A file has two lines for each period of the hour that repeats in autumn, so the lines of a period are averaged.
    WITH amounts AS (
        SELECT
            line.load_id, line.precedence, line.hour_start, line.period_minutes, line.period_number, measures.measure,
            CASE measures.measure
                WHEN 'precipitation_mm' THEN line.precipitation_mm
                WHEN 'rain_mm' THEN line.rain_mm
                ELSE line.snowfall_cm
            END AS amount
        FROM work.weather_period AS line
        CROSS JOIN (VALUES ('precipitation_mm'), ('rain_mm'), ('snowfall_cm')) AS measures (measure)
        WHERE line.is_forecast = 0
            AND line.load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1)
    )
    INSERT INTO work.weather_amount (load_id, precedence, hour_start, period_minutes, period_number, measure, amount)
    SELECT load_id, precedence, hour_start, period_minutes, period_number, measure, AVG(amount)
    FROM amounts
    WHERE amount IS NOT NULL
    GROUP BY load_id, precedence, hour_start, period_minutes, period_number, measure;

    INSERT INTO #redo (hour_start)
    SELECT hour_start FROM work.weather_reading
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1)
    UNION
    SELECT hour_start FROM work.weather_amount
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);

    -- An hour's periods add up, even where one file ends and the next begins. Where files have periods of different
    -- lengths, those that cover more of the hour win, and then the newer.
    CREATE TABLE #fallen (
        hour_start datetime2(0) NOT NULL,
        load_id int NOT NULL,
        precipitation_mm float NULL,
        rain_mm float NULL,
        snowfall_cm float NULL
    );
    WITH periods AS (
        SELECT
            load_id, precedence, hour_start, measure, period_minutes, amount,
            ROW_NUMBER() OVER (
                PARTITION BY hour_start, measure, period_minutes, period_number
                ORDER BY precedence DESC) AS newness
        FROM work.weather_amount
        WHERE hour_start IN (SELECT hour_start FROM #redo)
    ),
    totals AS (
        SELECT
            hour_start,
            measure,
            MAX(load_id) AS load_id,
            -- Rounding keeps a sum from depending on the order of adding.
            IIF(COUNT(*) = 1, MAX(amount), ROUND(SUM(amount), 9)) AS amount,
            ROW_NUMBER() OVER (
                PARTITION BY hour_start, measure
                ORDER BY SUM(period_minutes) DESC, MAX(precedence) DESC) AS preference
        FROM periods
        WHERE newness = 1
        GROUP BY hour_start, measure, period_minutes
    )
    INSERT INTO #fallen (hour_start, load_id, precipitation_mm, rain_mm, snowfall_cm)
    SELECT
        hour_start,
        MAX(load_id),
        MAX(CASE WHEN measure = 'precipitation_mm' THEN amount END),
        MAX(CASE WHEN measure = 'rain_mm' THEN amount END),
        MAX(CASE WHEN measure = 'snowfall_cm' THEN amount END)
    FROM totals
    WHERE preference = 1
    GROUP BY hour_start;

    DELETE FROM core.weather_hour WHERE hour_start IN (SELECT hour_start FROM #redo);

    -- Each _from column holds the precedence of the best reading that has a value for that measure.
    WITH newest AS (
        SELECT
            hour_start,
            MAX(precedence) AS precedence,
            MAX(CASE WHEN temperature_c IS NOT NULL THEN precedence END) AS temperature_c_from,
            MAX(CASE WHEN apparent_temperature_c IS NOT NULL THEN precedence END) AS apparent_temperature_c_from,
            MAX(CASE WHEN humidity_pct IS NOT NULL THEN precedence END) AS humidity_pct_from,
            MAX(CASE WHEN wind_kmh IS NOT NULL THEN precedence END) AS wind_kmh_from,
            MAX(CASE WHEN visibility_km IS NOT NULL THEN precedence END) AS visibility_km_from,
            MAX(CASE WHEN cloud_cover_pct IS NOT NULL THEN precedence END) AS cloud_cover_pct_from,
            MAX(CASE WHEN conditions IS NOT NULL THEN precedence END) AS conditions_from
        FROM work.weather_reading
        WHERE hour_start IN (SELECT hour_start FROM #redo)
        GROUP BY hour_start
    )
    INSERT INTO core.weather_hour (
        hour_start, load_id, precipitation_mm, rain_mm, snowfall_cm,
        temperature_c, apparent_temperature_c, humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions)
    SELECT
        newest.hour_start,
        MAX(CASE WHEN reading.precedence = newest.precedence THEN reading.load_id END),
        MAX(fallen.precipitation_mm),
        MAX(fallen.rain_mm),
        MAX(fallen.snowfall_cm),
        MAX(CASE WHEN reading.precedence = newest.temperature_c_from THEN reading.temperature_c END),
        MAX(CASE WHEN reading.precedence = newest.apparent_temperature_c_from THEN reading.apparent_temperature_c END),
        MAX(CASE WHEN reading.precedence = newest.humidity_pct_from THEN reading.humidity_pct END),
        MAX(CASE WHEN reading.precedence = newest.wind_kmh_from THEN reading.wind_kmh END),
        MAX(CASE WHEN reading.precedence = newest.visibility_km_from THEN reading.visibility_km END),
        MAX(CASE WHEN reading.precedence = newest.cloud_cover_pct_from THEN reading.cloud_cover_pct END),
        MAX(CASE WHEN reading.precedence = newest.conditions_from THEN reading.conditions END)
    FROM newest
    JOIN work.weather_reading AS reading ON reading.hour_start = newest.hour_start
    LEFT JOIN #fallen AS fallen ON fallen.hour_start = newest.hour_start
    GROUP BY newest.hour_start;

    -- A file's first amounts can be for an hour in which no file has a line. That hour gets a row if anything fell.
    INSERT INTO core.weather_hour (hour_start, load_id, precipitation_mm, rain_mm, snowfall_cm)
    SELECT hour_start, load_id, precipitation_mm, rain_mm, snowfall_cm
    FROM #fallen AS fallen
    WHERE (precipitation_mm > 0 OR rain_mm > 0 OR snowfall_cm > 0)
        AND NOT EXISTS (SELECT 1 FROM work.weather_reading AS reading WHERE reading.hour_start = fallen.hour_start);

    -- A new load turns older loads' lines into duplicates, so every load is counted again. A year has only 8,760 hours.
    WITH ranked AS (
        SELECT
            load_id, line_count,
            ROW_NUMBER() OVER (PARTITION BY hour_start ORDER BY precedence DESC) AS newness
        FROM work.weather_reading
    )
    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT reading.load_id, 'kept', SUM(reading.line_count)
    FROM core.weather_hour AS weather
    JOIN work.weather_reading AS reading
        ON reading.hour_start = weather.hour_start AND reading.load_id = weather.load_id
    GROUP BY reading.load_id
    UNION ALL
    SELECT load_id, 'duplicate', SUM(line_count)
    FROM ranked
    WHERE newness > 1
    GROUP BY load_id
    UNION ALL
    SELECT load_id, 'summary', COUNT_BIG(*)
    FROM work.weather_line
    WHERE is_summary = 1
        AND is_forecast = 0
        AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1)
    GROUP BY load_id;
END;
