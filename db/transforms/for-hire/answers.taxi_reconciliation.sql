-- One row per month and class of licence that has trips. Do our totals agree with TLC's monthly report?
-- TLC does not clean as we do, so trips counts all that lie in their file's period and are not duplicates. TLC's total
-- is its trips a day times the month's days, and is NULL where no report that is held has it.
CREATE VIEW answers.taxi_reconciliation AS
WITH classes AS (
    SELECT our_class, class_name, tlc_class
    FROM (VALUES
        ('yellow', 'Yellow', N'Yellow'),
        ('green', 'Green', N'Green'),
        ('high_volume', 'FHV - High Volume', N'FHV - High Volume'),
        -- A trip does not say which kind of base dispatched it, so these three are compared together.
        ('other', 'FHV - Other', N'FHV - Black Car'),
        ('other', 'FHV - Other', N'FHV - Livery'),
        ('other', 'FHV - Other', N'FHV - Lux Limo')
    ) AS named (our_class, class_name, tlc_class)
),
compared AS (
    SELECT
        ours.month_start, classes.class_name, ours.reported_trips, ours.kept_trips, ours.days_held, ours.is_whole,
        CASE
            WHEN COUNT(tlc.trips_per_day) = COUNT(*)
                THEN CAST(ROUND(SUM(tlc.trips_per_day) * ours.days_in_month, 0) AS bigint)
        END AS tlc_trips
    FROM core.cab_month AS ours
    JOIN classes ON classes.our_class = ours.license_class
    LEFT JOIN core.tlc_month AS tlc ON tlc.month_start = ours.month_start AND tlc.license_class = classes.tlc_class
    GROUP BY
        ours.month_start, classes.class_name, ours.reported_trips, ours.kept_trips, ours.days_held, ours.is_whole,
        ours.days_in_month
)
SELECT
    month_start,
    CAST(class_name AS varchar(20)) AS license_class,
    reported_trips AS trips,
    tlc_trips,
    100 * CAST(reported_trips - tlc_trips AS float) / NULLIF(tlc_trips, 0) AS difference_pct,
    kept_trips,
    days_held,
    CAST(is_whole AS bit) AS is_whole_month
FROM compared;
