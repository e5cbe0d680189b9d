-- One row per day and fare class. Which fares did riders pay?
-- Every class is listed for every day, so that shares can be combined over days by weighing them with all_ridership.
CREATE VIEW answers.subway_fare_classes_by_day AS
WITH classes AS (
    SELECT DISTINCT class_key FROM core.subway_fare_day
),
totals AS (
    SELECT
        counted.calendar_on,
        classes.class_key,
        SUM(CASE WHEN counted.class_key = classes.class_key THEN counted.ridership ELSE 0 END) AS ridership,
        SUM(counted.ridership) AS all_ridership
    FROM core.subway_fare_day AS counted
    CROSS JOIN classes
    GROUP BY counted.calendar_on, classes.class_key
)
SELECT
    totals.calendar_on,
    COALESCE(fare_class.word, 'unknown') AS fare_class, -- The MTA's class of fare, or unknown where a file has none.
    totals.ridership, -- The riders who paid this fare on the day.
    totals.all_ridership, -- The day's riders of every class.
    CAST(totals.ridership AS float)
        / NULLIF(totals.all_ridership, 0) AS ridership_share -- The class's share of the day's riders, from 0 to 1.
FROM totals
LEFT JOIN core.subway_word AS fare_class ON fare_class.word_key = totals.class_key;
