using static Warehouse.EndToEnd.Bikes.TripFiles;

namespace Warehouse.EndToEnd.Bikes;

/// <summary>The answers that compare months, years, and wet hours with dry ones.</summary>
public abstract class BikePlanningTests(EngineKind kind)
{
    [Fact]
    public void Rain_AgainstLikeDryHours_CostsTheDifference()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load(
            "a.csv",
            New([
                .. TripsAt("2021-06-01 08", 6),
                .. TripsAt("2021-07-01 08", 4),
                .. TripsAt("2021-06-02 08", 2),
                .. TripsAt("2021-06-02 09", 1),
                // These dry hours differ in the hour, the kind of day, the season and the year.
                .. TripsAt("2021-06-01 10", 9),
                .. TripsAt("2021-06-05 08", 9),
                .. TripsAt("2021-05-04 08", 9),
                .. TripsAt("2020-06-02 08", 3),
                .. TripsAt("2020-06-03 08", 2),
                // It snows in this one.
                .. TripsAt("2021-06-03 08", 1),
            ])
        );

        // The weather's times are in UTC, four hours ahead, and each row gives the rain of the hour before it.
        warehouse.Holding(
            "w.csv",
            """
            time,temperature_2m (°C),rain (mm),snowfall (cm)
            2020-06-02T12:00,20,,
            2020-06-02T13:00,20,0,0
            2020-06-03T12:00,20,,
            2020-06-03T13:00,20,1,0
            2021-05-04T12:00,20,,
            2021-05-04T13:00,20,0,0
            2021-06-01T12:00,20,,
            2021-06-01T13:00,20,0,0
            2021-06-01T14:00,20,,
            2021-06-01T15:00,20,0,0
            2021-06-02T12:00,20,,
            2021-06-02T13:00,20,1,0
            2021-06-02T14:00,20,1,0
            2021-06-03T12:00,0,,
            2021-06-03T13:00,0,0,2
            2021-06-05T12:00,20,,
            2021-06-05T13:00,20,0,0
            2021-07-01T12:00,20,,
            2021-07-01T13:00,20,0,0

            """
        );

        Assert.Equal(
            ["jersey_city|2020|summer|1|light|1|1|1|2|3|1", "jersey_city|2021|summer|1|light|2|1|2|2|5|3"],
            warehouse.Rows(
                """
                SELECT system_name, [year], season, rain_level, rain, wet_hours, compared_hours, dry_hours, departures,
                    expected_departures, trips_lost
                FROM answers.bike_rain_cost_by_season ORDER BY [year]
                """
            )
        );
        Assert.Equal(["jersey_city|1|light|3|2|3|4|8|4|50|1"], warehouse.Rows("SELECT * FROM answers.bike_rain_cost"));
        Assert.Equal(
            ["2020|6|1|2|2", "2021|6|2|3|1.5"],
            warehouse.Rows(
                """
                SELECT [year], month_of_year, hours, departures, departures_per_hour
                FROM answers.bike_rain_by_month WHERE rain = 'light' ORDER BY month_start
                """
            )
        );
        Assert.Equal(
            ["2020|6|2|-2.5|drains", "2021|5|1|-9|drains", "2021|6|3|-3|drains", "2021|7|1|-4|drains"],
            warehouse.Rows(
                """
                SELECT [year], month_of_year, hours, net_arrivals_per_hour, tendency
                FROM answers.bike_station_flow_by_month WHERE is_weekend = 0 AND hour_of_day = 8 ORDER BY month_start
                """
            )
        );
    }

    [Fact]
    public void YearOnYear_WithPartsOfMonths_ComparesOnlyWholeMonthsOfOneSystem()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var wholeMonths = Enumerable.Range(1, 7).SelectMany(month => Daily(2019, month));
        warehouse.Load("2019.csv", New([.. wholeMonths]));

        // January has two days of closure, and February a leap day.
        var january = Daily(2020, 1).Where((_, index) => index is not (10 or 11));
        warehouse.Load("JC-202001-citibike-tripdata.csv", New([.. january]));
        warehouse.Load("JC-202002-citibike-tripdata.csv", New([.. Daily(2020, 2)]));

        // These are cut short, lack a day, lack eight days, lack their first part, and are of the other system.
        warehouse.Load("JC-202003-citibike-tripdata.csv", New([.. Daily(2020, 3).SkipLast(1)]));
        warehouse.Load("april.csv", New([.. Daily(2020, 4).Where((_, index) => index != 10)]));
        var may = Daily(2020, 5).Where((_, index) => index is < 10 or > 17);
        warehouse.Load("JC-202005-citibike-tripdata.csv", New([.. may]));
        warehouse.Load("JC-202006-citibike-tripdata_2.csv", New([.. Daily(2020, 6)]));
        warehouse.Holding("july.csv", New([.. Daily(2020, 7).Select(trip => trip with { From = Broadway })]));

        Assert.Equal(
            ["jersey_city|2020|2019|1|2|60|59|58|59|-1.69|-3.33"],
            warehouse.Rows(
                """
                SELECT system_name, [year], earlier_year, years_apart, months, days, earlier_days, departures,
                    earlier_departures, CAST(ROUND(change_pct, 2) AS float), CAST(ROUND(change_per_day_pct, 2) AS float)
                FROM answers.bike_year_on_year
                """
            )
        );
    }

    private static IEnumerable<Trip> TripsAt(string hour, int count) =>
        Enumerable.Range(10, count).Select(minute => new Trip($"{hour}:{minute}:00", Grove));

    private static IEnumerable<Trip> Daily(int year, int month) =>
        Enumerable
            .Range(1, DateTime.DaysInMonth(year, month))
            .Select(day => new Trip($"{year}-{month:00}-{day:00} 08:00:00", Grove));
}

public sealed class EmbeddedBikePlanningTests() : BikePlanningTests(EngineKind.Embedded);

public sealed class ServerBikePlanningTests() : BikePlanningTests(EngineKind.Server);
