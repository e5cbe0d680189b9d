-- One row per system, year and earlier year, over the whole months held in both. How has ridership grown, like for
-- like? A leap day adds a day to one side, which change_per_day_pct allows for.
CREATE VIEW answers.bike_year_on_year AS
WITH months AS (
    SELECT system_name, YEAR(month_start) AS [year], MONTH(month_start) AS month_of_year, days, departures
    FROM core.bike_whole_month
),
totals AS (
    SELECT
        later.system_name,
        later.[year],
        earlier.[year] AS earlier_year,
        COUNT_BIG(*) AS months,
        MIN(later.month_of_year) AS first_month_of_year,
        MAX(later.month_of_year) AS last_month_of_year,
        SUM(later.days) AS days,
        SUM(earlier.days) AS earlier_days,
        SUM(later.departures) AS departures,
        SUM(earlier.departures) AS earlier_departures
    FROM months AS later
    JOIN months AS earlier
        ON earlier.system_name = later.system_name
        AND earlier.month_of_year = later.month_of_year
        AND earlier.[year] < later.[year]
    GROUP BY later.system_name, later.[year], earlier.[year]
)
SELECT
    system_name,
    [year],
    earlier_year,
    [year] - earlier_year AS years_apart,
    months,
    first_month_of_year,
    last_month_of_year,
    days,
    earlier_days,
    departures,
    earlier_departures,
    100 * CAST(departures - earlier_departures AS float) / NULLIF(earlier_departures, 0) AS change_pct,
    100 * CAST(departures * earlier_days - earlier_departures * days AS float)
        / NULLIF(earlier_departures * days, 0) AS change_per_day_pct
FROM totals;
