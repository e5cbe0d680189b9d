-- One row per way in which the lists of events write a time of day. How many minutes after midnight is it?
-- The minutes are NULL for text that is no time.
CREATE VIEW work.city_event_time AS
WITH spellings AS (
    SELECT start_time AS spelling FROM staging.city_events
    UNION
    SELECT end_time FROM staging.city_events
),
-- A spreadsheet or a database may put a date before the time, which then begins at the twelfth character.
undated AS (
    SELECT
        spelling,
        CASE WHEN spelling LIKE N'____-__-___%' THEN SUBSTRING(spelling, 12, 60) ELSE spelling END AS time_text
    FROM spellings
    WHERE spelling IS NOT NULL
),
-- The hour and the minute may be parted as in 19:30, 19.30 or 19h30. Windows writes a narrow space before PM.
cleaned AS (
    SELECT
        spelling,
        REPLACE(
            REPLACE(REPLACE(REPLACE(UPPER(time_text), N'.', N':'), N'H', N':'), NCHAR(160), N''),
            NCHAR(8239), N''
        ) AS time_text,
        -- A spreadsheet keeps a time as a fraction of a day.
        CASE WHEN LEFT(time_text, 2) IN (N'0.', N'0,') THEN TRY_CAST(REPLACE(time_text, N',', N'.') AS float) END
            AS day_fraction
    FROM undated
),
halves AS (
    SELECT
        spelling,
        day_fraction,
        CASE WHEN CHARINDEX(N'P', time_text) > 0 THEN 12 WHEN CHARINDEX(N'A', time_text) > 0 THEN 0 END
            AS half_day_hours,
        CONCAT(REPLACE(REPLACE(REPLACE(REPLACE(time_text, N'A', N''), N'P', N''), N'M', N''), N' ', N''), N'::')
            AS digits
    FROM cleaned
),
parts AS (
    SELECT
        spelling,
        day_fraction,
        half_day_hours,
        LEFT(digits, CHARINDEX(N':', digits) - 1) AS hour_text,
        REPLACE(SUBSTRING(digits, CHARINDEX(N':', digits) + 1, 2), N':', N'') AS minute_text
    FROM halves
),
-- Three or four digits in a row, as in 930 or 1930, are an hour and a minute.
numbers AS (
    SELECT
        spelling,
        day_fraction,
        half_day_hours,
        IIF(LEN(hour_text) > 2, TRY_CAST(hour_text AS int) / 100, TRY_CAST(NULLIF(hour_text, N'') AS int)) AS hours,
        CASE
            WHEN LEN(hour_text) > 2 THEN TRY_CAST(hour_text AS int) % 100
            WHEN minute_text = N'' THEN 0
            WHEN LEN(minute_text) = 2 THEN TRY_CAST(minute_text AS int)
        END AS minutes
    FROM parts
)
SELECT
    spelling,
    CASE
        WHEN day_fraction BETWEEN 0 AND 1 THEN CAST(ROUND(day_fraction * 1440, 0) AS int)
        WHEN minutes NOT BETWEEN 0 AND 59 THEN NULL
        WHEN hours BETWEEN 1 AND 12 AND half_day_hours IS NOT NULL THEN (hours % 12 + half_day_hours) * 60 + minutes
        -- Timetables count on past midnight, so 24:00 and 25:30 are on the next day.
        WHEN hours BETWEEN 0 AND 29 THEN hours * 60 + minutes
    END AS minute_of_day
FROM numbers;
