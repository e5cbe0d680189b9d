-- One row per station and hour of each of its spells. What was the ridership, and was it above the band's median?
-- A spell is a stretch of a station's data with no gap of over twelve weeks.
-- Every hour of a spell has a row, so a window of n rows within a spell is n hours by the clock.
-- An hour that no file covers has a NULL ridership.
CREATE VIEW features.subway_station_clock AS
WITH held AS (
    SELECT MAX(hour_start) AS last_hour
    FROM core.subway_system_hour
),
-- The coming hours are the 168 after the last one held, or as many more as ml.forecast_scope asks for.
-- until_hour is the first hour after them.
coming AS (
    SELECT
        held.last_hour,
        COALESCE(wanted.needed_until, DATEADD(hour, 169, held.last_hour)) AS until_hour
    FROM held
    LEFT JOIN ml.forecast_scope AS wanted
        ON wanted.oldest_origin <= DATEADD(hour, 1, held.last_hour)
        AND wanted.needed_until > DATEADD(hour, 169, held.last_hour)
),
spells AS (
    SELECT
        spell.station_key,
        spell.first_on,
        coming.last_hour,
        -- A spell that reaches into the last week of the data goes on through the coming hours.
        CASE
            WHEN spell.last_on > CAST(DATEADD(day, -7, coming.last_hour) AS date) THEN coming.until_hour
            ELSE DATEADD(day, 1, CAST(spell.last_on AS datetime2(0)))
        END AS until_hour
    FROM core.subway_spell AS spell
    CROSS JOIN coming
)
SELECT
    spell.station_key,
    spell.first_on AS spell_on,
    calendar.hour_start,
    DATEDIFF(hour, spell.last_hour, calendar.hour_start) AS hours_ahead,
    calendar.is_holiday,
    calendar.day_of_week,
    calendar.hour_of_day,
    calendar.is_day_off,
    counted.ridership,
    typical.early_median_ridership AS median_ridership,
    CASE
        WHEN counted.ridership > typical.early_median_ridership THEN 1
        WHEN counted.ridership <= typical.early_median_ridership THEN 0
    END AS is_busy
FROM spells AS spell
JOIN core.subway_calendar AS calendar
    ON calendar.hour_start >= CAST(spell.first_on AS datetime2(0))
    AND calendar.hour_start < spell.until_hour
LEFT JOIN core.subway_station_hour AS counted
    ON counted.station_key = spell.station_key AND counted.hour_start = calendar.hour_start
LEFT JOIN core.subway_band_median AS typical
    ON typical.station_key = spell.station_key AND typical.band_number = calendar.band_number;
