using Warehouse.EndToEnd.Taxis;
using static Warehouse.EndToEnd.ForHire.Ride;

namespace Warehouse.EndToEnd.ForHire;

public sealed class EmbeddedForHireAnswerTests() : ForHireAnswerTests(EngineKind.Embedded);

public sealed class ServerForHireAnswerTests() : ForHireAnswerTests(EngineKind.Server);

public abstract class ForHireAnswerTests(EngineKind kind)
{
    private const string ReportHeader =
        "Month/Year,License Class,Trips Per Day,Farebox Per Day,Percent of Trips Paid with Credit Card\n";

    [Fact]
    public void Answers_OfAFewTrips_AreAsWorkedOutByHand()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var uber = new Ride();
        warehouse.Load("yellow_tripdata_2021-03.csv", Cab.Yellow(new Cab(), new Cab(Miles: "0.1")));
        warehouse.Load("fhv_tripdata_2021-03.csv", Plain(uber with { Base = "B00001" }));
        warehouse.Holding(
            "fhvhv_tripdata_2021-03.csv",
            HighVolume(
                uber with
                {
                    WaitSeconds = 60,
                    SharedRequest = "Y",
                    SharedMatch = "Y",
                    Tip = "4",
                },
                uber with
                {
                    WaitSeconds = 120,
                    SharedRequest = "Y",
                    Seconds = 1200,
                    Fare = "40",
                    Pay = "18",
                },
                uber with
                {
                    WaitSeconds = 240,
                    Fare = "-1",
                },
                uber with
                {
                    WaitSeconds = 780,
                    Fare = "",
                    Wheelchair = "Y",
                },
                uber with
                {
                    Seconds = 5,
                },
                uber with
                {
                    License = "HV0005",
                    AccessARide = "Y",
                },
                uber with
                {
                    License = "HV0005",
                    AccessARide = "N",
                    WaitSeconds = -60,
                },
                uber with
                {
                    Pickup = "2021-04-01 08:00:00",
                }
            )
        );

        Assert.Equal(
            ["Lyft|2|25|2|20", "Other for-hire|1|12.5|1|10", "Uber|4|50|5|50", "Yellow taxi|1|12.5|2|20"],
            Of("answers.for_hire_market_share", "trips, share_pct, reported_trips, reported_share_pct")
        );
        Assert.Equal(
            ["yellow (part), high-volume (part), other for-hire (part)|1"],
            warehouse.Rows("SELECT DISTINCT modes_held, days_held FROM answers.for_hire_market_share")
        );
        Assert.Equal(
            ["Lyft|1|4|4|4|NULL", "Uber|4|5|3|13|13"],
            Of("answers.for_hire_waits", "trips, avg_wait_min, median_wait_min, p90_wait_min, avg_wheelchair_wait_min")
        );
        Assert.Equal(
            ["Lyft|2|90|75|15|20|0", "Uber|2|66|55|16.5|30|8"],
            Of(
                "answers.for_hire_driver_pay",
                "trips, pay_per_hour, pay_share_pct, pay_per_trip, fare_per_trip, tips_per_hour"
            )
        );
        Assert.Equal(
            ["Lyft|0|0|0|0|50", "Other for-hire|NULL|0|NULL|NULL|NULL", "Uber|50|25|25|25|NULL"],
            Of(
                "answers.for_hire_shared_and_accessible",
                "shared_requested_pct, shared_matched_pct, wheelchair_requested_pct, wheelchair_vehicle_pct, "
                    + "access_a_ride_pct"
            )
        );
        Assert.Equal(
            ["3|duration|1", "3|kept|4", "3|outside_period|1"],
            warehouse.Rows(
                """
                SELECT MONTH(month_start), outcome, trips FROM answers.for_hire_cleaning
                WHERE company = N'Uber' ORDER BY outcome
                """
            )
        );
        Assert.Equal(["1|7"], warehouse.Rows("SELECT taxi_trips, for_hire_trips FROM answers.city_by_day"));

        string[] Of(string view, string columns) =>
            warehouse.Rows($"SELECT company, {columns} FROM {view} WHERE month_start = '2021-03-01' ORDER BY company");
    }

    [Fact]
    public void Reconciliation_OfWholeMonthsAndExtracts_CountsAsTlcDoesAndWarnsOnlyOnAWholeMonth()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var days = Enumerable.Range(1, 28).Select(day => $"2021-02-{day:00} 08:00:00").ToList();
        var cabs = days.SelectMany(day => new[] { new Cab(day), new Cab(day, Miles: "0.1") }).ToList();
        var rides = days.ConvertAll(day => new Ride(day));
        warehouse.Load("green_tripdata_2021-02.csv", Cab.Green([.. cabs, new Cab("2009-01-01 00:00:00")]));
        warehouse.Load("green-copy.csv", Cab.Green(cabs[0]));
        warehouse.Load("yellow_tripdata_2021-02_sample.csv", Cab.Yellow(cabs));
        warehouse.Load("fhvhv_tripdata_2021-02.csv", HighVolume(rides));
        warehouse.Load("fhv_tripdata_2021-02.csv", Plain(rides.Skip(14).Select(ride => ride with { Base = "B00001" })));
        warehouse.Holding(
            "data_reports_monthly.csv",
            ReportHeader
                + "2021-02,Green,2,\"39,514\",77%\n2021-02,Yellow,\"1,000\",-,-\n2021-02,FHV - High Volume,1,-,-\n"
                + "2021-02,FHV - Black Car,5,-,-\n2021-02,FHV - Livery,4,-,-\n2021-02,FHV - Lux Limo,1,-,-\n"
        );

        Assert.Equal(
            [
                "FHV - High Volume|28|28|0|28|28|1",
                "FHV - Other|14|280|-95|14|14|0",
                "Green|56|56|0|28|28|1",
                "Yellow|56|28000|-99.8|28|28|0",
            ],
            Compared()
        );
        Assert.Equal(
            ["39514|77"],
            warehouse.Rows(
                """
                SELECT CAST(farebox_per_day AS int), CAST(paid_by_card_pct AS int) FROM core.tlc_month
                WHERE farebox_per_day IS NOT NULL
                """
            )
        );
        Assert.Empty(warehouse.FailedForHireChecks());

        // A newer edition, as a spreadsheet saves it, revises one figure. Its name makes it seem the older.
        warehouse.Holding("report-2001-01-01.csv", ReportHeader + "Mar-21,Green,9,-,-\n01/02/2021,Green,5,-,-\n");
        Assert.Contains("Green|56|140|-60|28|28|1", Compared());
        Assert.Equal(["taxi_reconciliation"], warehouse.FailedForHireChecks());

        string[] Compared() =>
            warehouse.Rows(
                """
                SELECT
                    license_class, trips, tlc_trips, difference_pct, kept_trips, days_held, CAST(is_whole_month AS int)
                FROM answers.taxi_reconciliation
                ORDER BY license_class
                """
            );
    }

    [Fact]
    public void MarketShare_OfAMonthWithAllThatTlcPublishes_IsWhole()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("yellow_tripdata_2013-02.csv", Cab.Yellow(EveryDayOf("2013-02")));
        warehouse.Holding("yellow_tripdata_2021-02.csv", Cab.Yellow(EveryDayOf("2021-02")));

        Assert.Equal(
            ["2013|yellow|1|1", "2021|yellow|1|0"],
            warehouse.Rows(
                """
                SELECT YEAR(month_start), modes_held, CAST(is_whole_month AS int), CAST(is_whole_market AS int)
                FROM answers.for_hire_market_share ORDER BY month_start
                """
            )
        );

        static IEnumerable<Cab> EveryDayOf(string month) =>
            Enumerable.Range(1, 28).Select(day => new Cab($"{month}-{day:00} 08:00:00"));
    }
}
