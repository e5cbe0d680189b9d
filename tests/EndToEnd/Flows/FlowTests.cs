using Warehouse.EndToEnd.Bikes;
using Warehouse.EndToEnd.Taxis;
using static System.FormattableString;

namespace Warehouse.EndToEnd.Flows;

public sealed class EmbeddedFlowTests() : FlowTests(EngineKind.Embedded);

public sealed class ServerFlowTests() : FlowTests(EngineKind.Server);

public abstract class FlowTests(EngineKind kind)
{
    private const string ZoneList = "LocationID,Borough,Zone,service_zone\n7,Queens,South,Boro\n9,Bronx,North,Boro\n";

    private const string ForHireHeader =
        "hvfhs_license_num,pickup_datetime,dropoff_datetime,PULocationID,DOLocationID\n";

    private const string ZoneFlows = """
        SELECT
            mode, MONTH(month_start), part_of_day, COALESCE(origin_zone, '?'), COALESCE(destination_zone, '?'), trips
        FROM answers.zone_flows
        ORDER BY 1, 2, 3, trips DESC, origin_zone_id, destination_zone_id
        """;

    private static readonly Dock South = new("1", "South St", 40.7051, -73.985);
    private static readonly Dock SouthAnnex = new("2", "Annex", 40.7151, -73.985);
    private static readonly Dock North = new("3", "North St", 40.7351, -73.985);

    [Fact]
    public void ZoneFlows_OfCarsInSeveralFiles_SumKeptTripsByTheirStart()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("taxi_zone_lookup.csv", ZoneList);
        warehouse.Load(
            "yellow-a.csv",
            Cab.Yellow(
                new Cab("2021-03-02 05:59:00"),
                new Cab("2021-03-02 06:00:00"),
                new Cab("2021-03-02 07:00:00", Seconds: 5),
                new Cab("2021-03-31 23:55:00") { Zone = "" }
            )
        );
        warehouse.Load("green.csv", Cab.Green(new Cab("2021-04-01 12:00:00") { Zone = "9" }));
        warehouse.Holding(
            "rides.csv",
            ForHireHeader
                + "HV0003,2021-03-02 18:00:00,2021-03-02 18:10:00,9,7\n"
                + "HV0005,2021-03-03 19:00:00,2021-03-03 19:10:00,9,7\n"
                + "HV0005,2021-03-03 20:00:00,2021-03-03 19:10:00,9,7\n"
        );
        var later = warehouse.Load("yellow-b.csv", Cab.Yellow(new Cab("2021-03-09 11:00:00")));
        warehouse.Transform();

        Assert.Equal(
            [
                "for_hire|3|evening|North|South|2",
                "green|4|afternoon|North|North|1",
                "yellow|3|evening|?|North|1",
                "yellow|3|morning|South|North|2",
                "yellow|3|night|South|North|1",
            ],
            warehouse.Rows(ZoneFlows)
        );

        warehouse.Unload(later);
        warehouse.Transform();

        Assert.Contains("yellow|3|morning|South|North|1", warehouse.Rows(ZoneFlows));

        warehouse.Session.Execute("DELETE FROM core.for_hire_zone_hour;");

        Assert.Contains("flow_totals|1", warehouse.FailedChecks());
    }

    [Fact]
    public void BikeFlows_WithARenumberedStationADepotAndATripLeftAtNoStation_JoinOnlyStations()
    {
        var renumbered = South with { Id = "5905.10" };
        var depot = new Dock("SYS1", "Depot", 40.71, -73.97);
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Holding("a.csv", TripFiles.New(new Trip("2021-03-02 08:00:00", South, North)));
        warehouse.Holding(
            "b.csv",
            TripFiles.New(
                new Trip("2021-03-20 09:00:00", renumbered, North),
                new Trip("2021-03-20 10:00:00", North, depot),
                new Trip("2021-03-20 11:00:00", North),
                new Trip("2021-03-31 23:55:00", North, North)
            )
        );

        Assert.Equal(
            [
                "3|morning|5905.10|3|South St|North St|40.7051|-73.985|40.7351|-73.985|2",
                "3|evening|3|3|North St|North St|40.7351|-73.985|40.7351|-73.985|1",
            ],
            warehouse.Rows(
                """
                SELECT
                    MONTH(month_start), part_of_day, origin_station_id, destination_station_id, origin_station_name,
                    destination_station_name, origin_latitude, origin_longitude, destination_latitude,
                    destination_longitude, trips
                FROM answers.bike_flows
                ORDER BY trips DESC
                """
            )
        );
    }

    [Fact]
    public void ZoneFlows_OfBikes_FollowShapesThatComeAndGoAfterTheTrips()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("taxi_zone_lookup.csv", ZoneList);
        warehouse.Holding(
            "bikes.csv",
            TripFiles.New(
                new Trip("2021-03-02 08:00:00", South, North),
                new Trip("2021-03-02 09:00:00", SouthAnnex, North),
                new Trip("2021-03-02 10:00:00", North)
            )
        );
        Assert.Equal(["bike|3|morning|?|?|3"], warehouse.Rows(ZoneFlows));

        var shapes = warehouse.Load("shapes.csv", Shapes());
        warehouse.Transform();
        Assert.Equal(["bike|3|morning|South|North|2", "bike|3|morning|North|?|1"], warehouse.Rows(ZoneFlows));

        warehouse.Unload(shapes);
        warehouse.Transform();
        Assert.Equal(["bike|3|morning|?|?|3"], warehouse.Rows(ZoneFlows));
    }

    [Fact]
    public void CityByZoneHour_ModesHeldForDifferentDays_DividesEachByItsOwn()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("taxi_zone_lookup.csv", ZoneList);
        warehouse.Load("shapes.csv", Shapes());
        warehouse.Load(
            "yellow.csv",
            Cab.Yellow(new Cab("2021-04-01 08:00:00"), new Cab("2021-04-02 08:00:00") { Zone = "" })
        );
        warehouse.Load("green.csv", Cab.Green(new Cab("2021-04-01 08:30:00")));
        warehouse.Load(
            "rides.csv",
            ForHireHeader
                + "HV0003,2021-04-01 08:00:00,2021-04-01 08:10:00,7,9\n"
                + "HV0003,2021-04-03 09:00:00,2021-04-03 09:10:00,7,9\n"
        );
        warehouse.Load(
            "202104-citibike-tripdata.csv",
            TripFiles.New(
                new Trip("2021-04-01 08:00:00", South, North),
                new Trip("2021-04-03 08:00:00", South, North),
                new Trip("2021-04-05 08:00:00", SouthAnnex, North)
            )
        );
        warehouse.Holding(
            "subway.csv",
            "transit_timestamp,station_complex_id,ridership,latitude,longitude\n"
                + "2021-04-01T08:00:00,1,100,40.7351,-73.985\n"
                + "2021-04-03T08:00:00,1,50,40.7351,-73.985\n"
        );

        Assert.Equal(
            [
                "bike|7|South|Queens|8|3|0.1|30",
                "for_hire|7|South|Queens|8|1|0.5|2",
                "for_hire|7|South|Queens|9|1|0.5|2",
                "green|7|South|Queens|8|1|1|1",
                "subway|9|North|Bronx|8|150|75|2",
                "yellow|7|South|Queens|8|1|0.5|2",
            ],
            warehouse.Rows(
                """
                SELECT mode, zone_id, zone_name, borough, hour_of_day, trips, trips_per_day, covered_days
                FROM answers.city_by_zone_hour
                ORDER BY mode, hour_of_day
                """
            )
        );
        Assert.Equal(
            ["bike|30|3|3|0.1", "for_hire|2|2|2|1", "green|1|1|1|1", "subway|2|150|150|75", "yellow|2|2|1|1"],
            warehouse.Rows(
                """
                SELECT mode, covered_days, trips, trips_with_zone, trips_per_day
                FROM answers.city_modes_by_month
                ORDER BY mode
                """
            )
        );
    }

    /// <summary>Two rectangles as a list of vertices: zone 7, and zone 9 to the north of it.</summary>
    private static string Shapes() =>
        "shape_number,zone_id,ring_number,is_hole,point_number,longitude,latitude\n"
        + Rectangle(zone: 7, south: 40.70, north: 40.72)
        + Rectangle(zone: 9, south: 40.72, north: 40.74);

    private static string Rectangle(int zone, double south, double north)
    {
        (double Longitude, double Latitude)[] ring =
        [
            (-73.99, south),
            (-73.99, north),
            (-73.98, north),
            (-73.98, south),
            (-73.99, south),
        ];
        return string.Concat(
            ring.Select(
                (point, index) => Invariant($"{zone},{zone},1,0,{index + 1},{point.Longitude},{point.Latitude}\n")
            )
        );
    }
}
