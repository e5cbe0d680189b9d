-- Fills core.weather_hour: one row an hour, with the newest value that any file has for each measure.
CREATE PROCEDURE core.build_weather AS
BEGIN
    CREATE TABLE #redo (hour_start datetime2(0) NOT NULL);

    INSERT INTO #redo (hour_start)
    SELECT reading.hour_start
    FROM core.weather_reading AS reading
    JOIN meta.transform_scope AS scope ON scope.load_id = reading.load_id AND scope.is_changed = 1
    UNION
    SELECT DATETRUNC(hour, line.observed_at)
    FROM staging.weather AS line
    JOIN meta.transform_scope AS scope ON scope.load_id = line.load_id AND scope.is_changed = 1 AND scope.is_held = 1;

    DELETE FROM core.weather_reading
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);

    -- A file has two lines for the repeated autumn hour.
    INSERT INTO core.weather_reading (
        load_id, hour_start, line_count,
        temperature_c, apparent_temperature_c, precipitation_mm, rain_mm, snowfall_cm,
        humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions)
    SELECT
        line.load_id,
        DATETRUNC(hour, line.observed_at),
        COUNT_BIG(*),
        AVG(line.temperature_c),
        AVG(line.apparent_temperature_c),
        AVG(line.precipitation_mm),
        AVG(line.rain_mm),
        AVG(line.snowfall_cm),
        AVG(line.humidity_pct),
        AVG(line.wind_kmh),
        AVG(line.visibility_km),
        AVG(line.cloud_cover_pct),
        MAX(COALESCE(line.conditions, code.conditions))
    FROM staging.weather AS line
    JOIN meta.transform_scope AS scope ON scope.load_id = line.load_id AND scope.is_changed = 1 AND scope.is_held = 1
    LEFT JOIN core.weather_code AS code ON code.weather_code = line.weather_code
    GROUP BY line.load_id, DATETRUNC(hour, line.observed_at);

    DELETE FROM core.weather_hour WHERE hour_start IN (SELECT hour_start FROM #redo);

    WITH newest AS (
        SELECT
            hour_start,
            MAX(load_id) AS load_id,
            MAX(CASE WHEN temperature_c IS NOT NULL THEN load_id END) AS temperature_c_load,
            MAX(CASE WHEN apparent_temperature_c IS NOT NULL THEN load_id END) AS apparent_temperature_c_load,
            MAX(CASE WHEN precipitation_mm IS NOT NULL THEN load_id END) AS precipitation_mm_load,
            MAX(CASE WHEN rain_mm IS NOT NULL THEN load_id END) AS rain_mm_load,
            MAX(CASE WHEN snowfall_cm IS NOT NULL THEN load_id END) AS snowfall_cm_load,
            MAX(CASE WHEN humidity_pct IS NOT NULL THEN load_id END) AS humidity_pct_load,
            MAX(CASE WHEN wind_kmh IS NOT NULL THEN load_id END) AS wind_kmh_load,
            MAX(CASE WHEN visibility_km IS NOT NULL THEN load_id END) AS visibility_km_load,
            MAX(CASE WHEN cloud_cover_pct IS NOT NULL THEN load_id END) AS cloud_cover_pct_load,
            MAX(CASE WHEN conditions IS NOT NULL THEN load_id END) AS conditions_load
        FROM core.weather_reading
        WHERE hour_start IN (SELECT hour_start FROM #redo)
        GROUP BY hour_start
    )
    INSERT INTO core.weather_hour (
        hour_start, load_id,
        temperature_c, apparent_temperature_c, precipitation_mm, rain_mm, snowfall_cm,
        humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions)
    SELECT
        newest.hour_start,
        newest.load_id,
        MAX(CASE WHEN reading.load_id = newest.temperature_c_load THEN reading.temperature_c END),
        MAX(CASE WHEN reading.load_id = newest.apparent_temperature_c_load THEN reading.apparent_temperature_c END),
        MAX(CASE WHEN reading.load_id = newest.precipitation_mm_load THEN reading.precipitation_mm END),
        MAX(CASE WHEN reading.load_id = newest.rain_mm_load THEN reading.rain_mm END),
        MAX(CASE WHEN reading.load_id = newest.snowfall_cm_load THEN reading.snowfall_cm END),
        MAX(CASE WHEN reading.load_id = newest.humidity_pct_load THEN reading.humidity_pct END),
        MAX(CASE WHEN reading.load_id = newest.wind_kmh_load THEN reading.wind_kmh END),
        MAX(CASE WHEN reading.load_id = newest.visibility_km_load THEN reading.visibility_km END),
        MAX(CASE WHEN reading.load_id = newest.cloud_cover_pct_load THEN reading.cloud_cover_pct END),
        MAX(CASE WHEN reading.load_id = newest.conditions_load THEN reading.conditions END)
    FROM newest
    JOIN core.weather_reading AS reading ON reading.hour_start = newest.hour_start
    GROUP BY newest.hour_start, newest.load_id;

    -- A new load turns older loads' lines into duplicates, so every load is counted again. A year has only 8,760 hours.
    DELETE FROM meta.load_outcome
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE source = 'weather');

    WITH ranked AS (
        SELECT load_id, line_count, ROW_NUMBER() OVER (PARTITION BY hour_start ORDER BY load_id DESC) AS newness
        FROM core.weather_reading
    )
    INSERT INTO meta.load_outcome (load_id, outcome, row_count)
    SELECT reading.load_id, 'kept', SUM(reading.line_count)
    FROM core.weather_hour AS weather
    JOIN core.weather_reading AS reading ON reading.hour_start = weather.hour_start AND reading.load_id = weather.load_id
    GROUP BY reading.load_id
    UNION ALL
    SELECT load_id, 'duplicate', SUM(line_count)
    FROM ranked
    WHERE newness > 1
    GROUP BY load_id;
END;
