-- Fills core.weather_forecast: one row per issue of the forecast and hour. A new issue replaces no earlier one.
CREATE PROCEDURE core.build_weather_forecasts AS
BEGIN
    DELETE FROM core.weather_forecast
    WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);

    CREATE TABLE #issue (load_id int NOT NULL, issued_at datetime2(0) NOT NULL);

    INSERT INTO #issue (load_id, issued_at)
    SELECT load_id, issued_at
    FROM work.weather_file
    WHERE is_forecast = 1
        AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1);

    WITH readings AS (
        SELECT
            load_id,
            DATETRUNC(hour, observed_at) AS hour_start,
            AVG(temperature_c) AS temperature_c,
            AVG(apparent_temperature_c) AS apparent_temperature_c,
            AVG(humidity_pct) AS humidity_pct,
            AVG(wind_kmh) AS wind_kmh,
            AVG(visibility_km) AS visibility_km,
            AVG(cloud_cover_pct) AS cloud_cover_pct,
            MAX(conditions) AS conditions
        FROM work.weather_line
        WHERE load_id IN (SELECT load_id FROM #issue)
        GROUP BY load_id, DATETRUNC(hour, observed_at)
    ),
    -- A file has two lines for each period of the hour that repeats in autumn, so the lines of a period are averaged.
    periods AS (
        SELECT
            load_id,
            hour_start,
            AVG(precipitation_mm) AS precipitation_mm,
            AVG(rain_mm) AS rain_mm,
            AVG(snowfall_cm) AS snowfall_cm
        FROM work.weather_period
        WHERE load_id IN (SELECT load_id FROM #issue)
        GROUP BY load_id, hour_start, period_number
    ),
    -- Rounding keeps a sum from depending on the order of adding.
    fallen AS (
        SELECT
            load_id,
            hour_start,
            ROUND(SUM(precipitation_mm), 9) AS precipitation_mm,
            ROUND(SUM(rain_mm), 9) AS rain_mm,
            ROUND(SUM(snowfall_cm), 9) AS snowfall_cm
        FROM periods
        GROUP BY load_id, hour_start
    )
    INSERT INTO core.weather_forecast (
        load_id, issued_at, hour_start, precipitation_mm, rain_mm, snowfall_cm,
        temperature_c, apparent_temperature_c, humidity_pct, wind_kmh, visibility_km, cloud_cover_pct, conditions)
    SELECT
        issue.load_id, issue.issued_at, readings.hour_start,
        fallen.precipitation_mm, fallen.rain_mm, fallen.snowfall_cm,
        readings.temperature_c, readings.apparent_temperature_c, readings.humidity_pct, readings.wind_kmh,
        readings.visibility_km, readings.cloud_cover_pct, readings.conditions
    FROM #issue AS issue
    JOIN readings ON readings.load_id = issue.load_id
    LEFT JOIN fallen ON fallen.load_id = readings.load_id AND fallen.hour_start = readings.hour_start;

    -- A line is kept if its hour has a row.
    INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
    SELECT line.load_id, 'kept', COUNT_BIG(*)
    FROM staging.weather AS line
    JOIN core.weather_forecast AS forecast
        ON forecast.load_id = line.load_id AND forecast.hour_start = DATETRUNC(hour, line.observed_at)
    WHERE line.load_id IN (SELECT load_id FROM #issue)
    GROUP BY line.load_id;
END;
