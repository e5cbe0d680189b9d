-- A month that seems whole has over 5% more or fewer trips than TLC's monthly report, or 10% for FHV - Other. Its file
-- may be a sample under TLC's name, or have been reissued: fetch it and tlc_totals again. If there are too many, an
-- altered extract may count twice.
-- Title: Months that disagree with TLC's totals
-- Severity: warns
SELECT month_start, license_class, trips, tlc_trips, difference_pct
FROM answers.taxi_reconciliation
WHERE is_whole_month = 1
    -- Small bases report late, so the report and the file may have been made from different trips.
    AND 100 * ABS(trips - tlc_trips) > IIF(license_class = 'FHV - Other', 10, 5) * tlc_trips
    -- TLC rounds its trips a day, for each of up to three classes.
    AND ABS(trips - tlc_trips) > 2 * days_held;
