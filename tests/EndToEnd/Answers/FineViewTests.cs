using Warehouse.EndToEnd.Taxis;
using static Warehouse.EndToEnd.Bikes.TripFiles;

namespace Warehouse.EndToEnd.Answers;

public sealed class EmbeddedFineViewTests() : FineViewTests(EngineKind.Embedded);

public sealed class ServerFineViewTests() : FineViewTests(EngineKind.Server);

/// <summary>The views by day or hour that the report sums, so that a reader can narrow its pages.</summary>
public abstract class FineViewTests(EngineKind kind)
{
    /// <summary>A query that sums a fine view, and one that gives the same from an answer or from the facts.</summary>
    private static readonly (string Summed, string Expected)[] Agreements =
    [
        (
            "SELECT [year], SUM(departures) FROM answers.bike_station_days GROUP BY [year]",
            "SELECT [year], trips FROM answers.bike_by_year"
        ),
        (
            "SELECT system_name, season, SUM(hours), SUM(departures) FROM answers.bike_demand GROUP BY system_name, season",
            "SELECT system_name, season, hours, departures FROM answers.bike_by_season"
        ),
        (
            "SELECT system_name, rain, SUM(departures) FROM answers.bike_demand_by_station WHERE rain IS NOT NULL GROUP BY system_name, rain",
            "SELECT system_name, rain, departures FROM answers.bike_by_rain"
        ),
        (
            "SELECT month_start, SUM(trips), CAST(SUM(avg_paid_per_passenger * passengers) / SUM(passengers) AS decimal(9, 4)) FROM answers.taxi_days GROUP BY month_start",
            "SELECT month, trips, CAST(avg_paid_per_passenger AS decimal(9, 4)) FROM answers.taxi_monthly"
        ),
        (
            "SELECT colour, weekday_name, hour_of_day, SUM(trips) FROM answers.taxi_hours GROUP BY colour, weekday_name, hour_of_day",
            "SELECT colour, weekday_name, hour_of_day, trips FROM answers.taxi_by_weekday_hour"
        ),
        (
            "SELECT colour, zone_id, SUM(trips) FROM answers.taxi_hours_by_zone GROUP BY colour, zone_id",
            "SELECT colour, zone_id, pickups FROM answers.taxi_by_zone WHERE pickups > 0 AND zone_name IS NOT NULL"
        ),
        (
            "SELECT colour, outcome, SUM(trips), CAST(SUM(share_pct * all_trips) / SUM(all_trips) AS decimal(9, 3)) FROM answers.taxi_cleaning_by_month GROUP BY colour, outcome HAVING SUM(trips) > 0",
            "SELECT colour, outcome, trips, CAST(share_pct AS decimal(9, 3)) FROM answers.taxi_cleaning"
        ),
        (
            "SELECT station_id, SUM(ridership), SUM(transfers) FROM answers.subway_station_days GROUP BY station_id",
            "SELECT station_id, ridership, transfers FROM answers.subway_stations"
        ),
        (
            "SELECT borough, SUM(station_hours), CAST(SUM(busy_share * station_hours) AS decimal(12, 1)) FROM answers.subway_hours GROUP BY borough",
            "SELECT factor_value, station_hours, CAST(busy_hours AS decimal(12, 1)) FROM answers.subway_busy_share WHERE factor = 'borough'"
        ),
        (
            "SELECT borough, SUM(station_hours), CAST(SUM(busy_share) AS bigint) FROM answers.subway_hours_by_station GROUP BY borough",
            "SELECT factor_value, station_hours, busy_hours FROM answers.subway_busy_share WHERE factor = 'borough'"
        ),
        (
            "SELECT fare_class, CAST(SUM(ridership_share * all_ridership) / SUM(all_ridership) AS decimal(9, 5)) FROM answers.subway_fare_classes_by_day GROUP BY fare_class",
            "SELECT fare_class, CAST(ridership_share AS decimal(9, 5)) FROM answers.subway_by_fare_class"
        ),
        (
            "SELECT first_on, last_on, days, hours FROM answers.subway_coverage",
            "SELECT MIN(calendar_on), MAX(calendar_on), COUNT(*), SUM(subway_hours) FROM answers.city_by_day WHERE subway_hours > 0"
        ),
        (
            "SELECT hour, SUM(readings), CAST(SUM(empty_pct * readings) / SUM(readings) AS decimal(9, 2)) FROM answers.dock_snapshots GROUP BY hour",
            "SELECT hour, readings, CAST(empty_pct AS decimal(9, 2)) FROM answers.bike_availability_by_hour"
        ),
        (
            "SELECT kind, SUM(outages), CAST(SUM(outage_hours) * 3600 AS decimal(12, 1)) FROM answers.bike_outages_by_day GROUP BY kind",
            "SELECT kind, outages, CAST(outage_hours * 3600 AS decimal(12, 1)) FROM answers.bike_outage_totals"
        ),
        (
            "SELECT hour_of_day, SUM(trips), CAST(AVG(speed_kmh) AS decimal(9, 4)) FROM answers.duration_trips GROUP BY hour_of_day",
            "SELECT hour_of_day, trips, CAST(avg_speed_kmh AS decimal(9, 4)) FROM answers.duration_by_hour"
        ),
        (
            "SELECT hour_of_day, is_working_day, CAST(SUM(rentals) AS bigint) FROM answers.rental_hours GROUP BY hour_of_day, is_working_day",
            "SELECT hour_of_day, is_working_day, rentals FROM answers.rental_by_hour"
        ),
        (
            "SELECT mode, CAST(SUM(trips_per_day) AS decimal(12, 3)) FROM answers.city_modes_by_hour WHERE mode <> 'bike' GROUP BY mode",
            "SELECT mode, CAST(CAST(SUM(trips_with_zone) AS float) / SUM(covered_days) AS decimal(12, 3)) FROM answers.city_modes_by_month WHERE mode <> 'bike' GROUP BY mode"
        ),
    ];

    [Fact]
    public void FineViews_Summed_GiveTheAnswers()
    {
        using var warehouse = SampleWarehouse.Open(kind);

        Assert.All(Agreements, agreement =>
        {
            var expected = warehouse.Rows(agreement.Expected).Order();
            Assert.NotEmpty(expected);
            Assert.Equal(expected, warehouse.Rows(agreement.Summed).Order());
        });
    }

    [Fact]
    public void TaxiDays_TwoTripsOfOneBand_AreOneRowWithTheirMeans()
    {
        var tipped = new Cab(Seconds: 900, Miles: "4", Total: "30") { Tip = "10", Passengers = "3" };
        using var warehouse = TestWarehouse.Open(kind).Holding("a.csv", Cab.Green(new(), tipped));

        Assert.Equal(
            ["2021-03-02|green|7|10|2|2|21|10.5|50|100|12.5|72"],
            warehouse.Rows(
                """
                SELECT
                    calendar_on, colour, zone_id, from_minutes, trips, avg_passengers, avg_paid_per_trip,
                    avg_paid_per_passenger, tipped_pct, tipped_10_or_more_pct, avg_duration_min,
                    CAST(driver_dollars_per_hour + 0.5 AS int)
                FROM answers.taxi_days
                """
            )
        );
    }

    [Fact]
    public void BikeDays_ASystemThatOpenedLateInItsFirstMonth_BeginWithItsFirstTrip()
    {
        using var warehouse = TestWarehouse
            .Open(kind)
            .Holding(
                "JC-201509-citibike-tripdata.csv",
                New(
                    new("2015-09-28 08:00:00", Grove, Sip),
                    new("2015-09-30 08:00:00", Sip),
                    new("2015-09-30 09:00:00", null)
                )
            );

        Assert.Equal(
            ["2015-09-28|1", "2015-09-29|0", "2015-09-30|2"],
            warehouse.Rows("SELECT calendar_on, bike_trips FROM answers.city_by_day ORDER BY calendar_on")
        );
        Assert.Equal(
            ["2015-09-28|Grove St PATH|1|0", "2015-09-28|Sip Ave|0|1", "2015-09-30|NULL|1|0", "2015-09-30|Sip Ave|1|0"],
            warehouse.Rows(
                "SELECT calendar_on, station_name, departures, arrivals FROM answers.bike_station_days ORDER BY calendar_on, station_name"
            )
        );
    }
}
