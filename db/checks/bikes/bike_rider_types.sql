-- A word for the rider is not known to mean member or casual, or over 1% of a month's trips have no word. Such trips
-- count as unknown. To count them, write member or casual in the file and load it again.
-- Title: Bike trips with an unknown kind of rider
-- Severity: warns
WITH words AS (
    SELECT
        line.rider_type,
        EOMONTH(line.started_on) AS month_end,
        COUNT_BIG(*) AS trips
    FROM core.bike_line AS line
    JOIN core.bike_trip AS trip ON trip.load_id = line.load_id AND trip.line_number = line.line_number
    WHERE trip.is_member IS NULL
    GROUP BY line.rider_type, EOMONTH(line.started_on)
),
months AS (
    SELECT EOMONTH(hour_start) AS month_end, SUM(trips) AS trips
    FROM core.bike_trip_hour
    GROUP BY EOMONTH(hour_start)
)
SELECT
    COALESCE(words.rider_type, N'(none)') AS rider_word,
    words.month_end,
    words.trips AS unknown_riders,
    months.trips
FROM words
JOIN months ON months.month_end = words.month_end
WHERE words.rider_type IS NOT NULL OR 100 * words.trips > months.trips;
