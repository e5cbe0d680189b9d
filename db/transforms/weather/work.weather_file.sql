-- One row per weather load. Is it a forecast, and whose layout is it, going by the header in the journal?
CREATE VIEW work.weather_file AS
-- The header is JSON, in which each of the file's own names follows a bracket and a quotation mark.
WITH headers AS (
    SELECT
        load_id,
        IIF(series = 'forecast', 1, 0) AS is_forecast,
        -- A forecast was issued at the time in its name. open-meteo-forecast.json, the only one that counts as a
        -- publisher's name, has none: it was issued when it was written, or at the latest when it was loaded.
        COALESCE(
            CASE WHEN is_publisher_name = 0 THEN named_at END,
            CAST(modified_at AS datetime2(0)),
            started_at) AS issued_at,
        REPLACE(REPLACE(LOWER(header), '_', ''), ' ', '') AS names
    FROM meta.file_load
    WHERE source = 'weather'
),
signs AS (
    SELECT
        load_id,
        is_forecast,
        issued_at,
        CHARINDEX('","reported', names) AS noaa_name,
        CHARINDEX('["prcp', names) + CHARINDEX('["dwpt', names)
            + CHARINDEX('["rhum', names) + CHARINDEX('["wspd', names) AS meteostat_name,
        CHARINDEX('["snwd', names) AS snow_depth_name,
        CHARINDEX('temperature2m', names) + CHARINDEX('humidity2m', names)
            + CHARINDEX('speed10m', names) AS open_meteo_name,
        CHARINDEX('["time"', names) + CHARINDEX('["time(', names) AS time_name,
        CHARINDEX('["precipitation', names) + CHARINDEX('["rain', names)
            + CHARINDEX('["snowfall', names) AS amount_name
    FROM headers
)
SELECT
    load_id,
    is_forecast,
    CASE WHEN is_forecast = 1 THEN issued_at END AS issued_at,
    -- Among observations, the highest precedence wins.
    load_id AS precedence,
    CASE
        WHEN noaa_name > 0 THEN 'noaa'
        WHEN meteostat_name > 0 THEN 'meteostat'
        WHEN open_meteo_name > 0 OR (time_name > 0 AND amount_name > 0) THEN 'open_meteo'
        ELSE 'other'
    END AS edition,
    -- Meteostat's snow is the depth on the ground, except in the layout that has a column of its own for that.
    CASE WHEN meteostat_name > 0 AND snow_depth_name = 0 THEN 1 ELSE 0 END AS is_snow_a_depth
FROM signs;
