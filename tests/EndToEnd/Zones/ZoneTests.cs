using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Warehouse.EndToEnd.Bikes;
using Warehouse.EndToEnd.Taxis;
using static Warehouse.EndToEnd.Zones.ShapeFiles;

namespace Warehouse.EndToEnd.Zones;

public sealed class EmbeddedZoneTests() : ZoneTests(EngineKind.Embedded);

public sealed class ServerZoneTests() : ZoneTests(EngineKind.Server);

/// <summary>Every coordinate gets the zone whose shape holds it.</summary>
public abstract class ZoneTests(EngineKind kind)
{
    private const string TripZones = """
        SELECT COALESCE(pickup_zone_id, 0), COALESCE(dropoff_zone_id, 0)
        FROM core.taxi_trip
        ORDER BY load_id, line_number
        """;

    // Two triangles that share the diagonal of a square.
    private static readonly Shape West = new(7, "POLYGON ((-74 40.7, -74 40.73, -73.97 40.73, -74 40.7))");
    private static readonly Shape East = new(8, "POLYGON ((-74 40.7, -73.97 40.73, -73.97 40.7, -74 40.7))");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Trips_LoadedBeforeOrAfterTheShapes_HaveZonesUntilTheShapesAreUnloaded(bool areShapesFirst)
    {
        using var warehouse = TestWarehouse.Open(kind);
        var trips = warehouse.Write("a.csv", TripsThrough(new(-73.98551, 40.7145), new(-73.98549, 40.7145), new(0, 0)));
        var shapes = warehouse.WriteShapes("shapes", West, East);
        warehouse.LoadPaths(areShapesFirst ? shapes : trips);
        warehouse.Transform();
        warehouse.LoadPaths(areShapesFirst ? trips : shapes);

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(["7|8", "8|0", "0|7"], warehouse.Rows(TripZones));
        Assert.Equal(
            ["Zone, \"7\"|1|1"],
            warehouse.Rows("SELECT zone_name, pickups, dropoffs FROM answers.taxi_by_zone WHERE zone_id = 7")
        );

        warehouse.Unload(areShapesFirst ? 1 : 2);
        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(["0|0", "0|0", "0|0"], warehouse.Rows(TripZones));
        Assert.Empty(warehouse.Rows("SELECT zone_id FROM answers.zones"));
    }

    [Fact]
    public void Trips_ThatStateTheirZones_AreNotJudgedAgainWhenShapesArrive()
    {
        using var warehouse = TestWarehouse.Open(kind).Holding("a.csv", Cab.Yellow(new Cab()));
        warehouse.Session.Execute("UPDATE core.taxi_trip SET pickup_zone_id = 99;");

        warehouse.LoadPaths(warehouse.WriteShapes("shapes", West));
        warehouse.Transform();

        Assert.Equal(["99|9"], warehouse.Rows(TripZones));
    }

    [Fact]
    public void Points_AmongHolesIslandsAndOverlaps_AgreeWithNetTopologySuite()
    {
        Shape[] shapes =
        [
            new(
                1,
                "POLYGON ((-74 40.7, -74.0007 40.7093, -73.9961 40.7052, -73.9903 40.7099, -73.99 40.7, -74 40.7), "
                    + "(-73.9985 40.7011, -73.9932 40.7013, -73.9951 40.7042, -73.9985 40.7011))"
            ),
            new(2, "POLYGON ((-73.9985 40.7011, -73.9951 40.7042, -73.9932 40.7013, -73.9985 40.7011))"),
            new(
                3,
                "MULTIPOLYGON (((-73.9968 40.7082, -73.9966 40.7089, -73.9961 40.7083, -73.9968 40.7082)), "
                    + "((-73.992 40.702, -73.992 40.704, -73.988 40.704, -73.988 40.702, -73.992 40.702)))"
            ),
        ];
        // One point in three lies on a line of the grid of cells, and none on an edge.
        var points = (
            from column in Enumerable.Range(0, 45)
            from row in Enumerable.Range(0, 45)
            select new Coordinate(Math.Round(-74.002 + (column / 3000.0), 7), 40.6990137 + (row * 0.000271))
        ).ToList();
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadPaths(warehouse.WriteShapes("shapes", shapes));
        warehouse.Holding("a.csv", TripsThrough(points));

        var found = warehouse.Rows(TripZones).Select(row => row.Split('|')[0]).ToList();

        Assert.Equal(points.Count, found.Count);
        Assert.Equal(["0", "1", "2", "3"], found.Distinct().Order());
        var outlines = shapes.ToDictionary(shape => $"{shape.Zone}", shape => new WKTReader().Read(shape.Outline));
        Assert.All(points.Zip(found), pair =>
        {
            var point = new Point(pair.First);
            var isInNone = !outlines.Values.Any(outline => outline.Contains(point));
            Assert.True(pair.Second == "0" ? isInNone : outlines[pair.Second].Covers(point), $"{pair}");
        });
        Assert.Equal(
            ["1|1|0|6", "1|2|1|4", "2|1|0|4", "3|1|0|4", "3|2|0|5"],
            warehouse.Rows(
                """
                SELECT zone_id, ring_number, CAST(is_hole AS int), MAX(point_number)
                FROM answers.zone_outlines
                GROUP BY zone_id, ring_number, is_hole
                ORDER BY zone_id, ring_number
                """
            )
        );
    }

    [Theory]
    [InlineData(56, 57, "56,57")]
    [InlineData(1, 2, "56")]
    public void Shapes_ThatShareALocationId_TakeTheirObjectIdsOnlyWhereThoseAreZones(int first, int second, string ids)
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadPaths(
            warehouse.WriteShapes("shapes", new Shape(56, West.Outline, first), new Shape(56, East.Outline, second))
        );

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(ids.Split(','), warehouse.Rows("SELECT zone_id FROM answers.zones ORDER BY zone_id"));
    }

    [Fact]
    public void Zones_OfAListAndTwoShapefiles_HaveTheListsNamesAndTheNewestShapes()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.LoadPaths(warehouse.WriteShapes("2020-01-01", West, East with { Outline = West.Outline }));
        warehouse.LoadPaths(warehouse.WriteShapes("2021-01-01", East));
        warehouse.Load("list.csv", "LocationID,Borough,Zone\n7,Bronx,Park\n264,Unknown,Nowhere\n");

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(
            ["7|Bronx|Park|40.72|-73.99", "8|Queens|Zone, \"8\"|40.71|-73.98", "264|Unknown|Nowhere|0|0"],
            warehouse.Rows(
                """
                SELECT zone_id, borough, zone_name, COALESCE(latitude, 0), COALESCE(longitude, 0)
                FROM answers.zones
                ORDER BY zone_id
                """
            )
        );
        Assert.Equal(
            ["1|duplicate|4", "1|kept|4", "2|kept|4"],
            warehouse.Rows("SELECT load_id, outcome, row_count FROM meta.load_outcome WHERE load_id < 3 ORDER BY 1, 2")
        );
    }

    [Fact]
    public void Stations_InAShape_HaveItsZoneWithNoFactRebuilt()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var trip = new Trip("2021-03-02T08:00:00", new("1", "In", 40.72, -73.995), new("2", "Out", 40.74, -73.995));
        warehouse.Load("bikes.csv", TripFiles.New(trip));
        warehouse.Holding(
            "subway.csv",
            "transit_timestamp,station_complex_id,ridership,latitude,longitude\n2021-03-02T08:00:00,5,9,40.705,-73.98\n"
        );

        warehouse.LoadPaths(warehouse.WriteShapes("shapes", West, East));
        var ran = warehouse.Transform().Procedures.Select(procedure => procedure.Name);

        Assert.DoesNotContain("core.build_bike_trips", ran);
        Assert.DoesNotContain("core.build_subway_ridership", ran);
        Assert.Equal(
            ["In|7", "Out|0"],
            warehouse.Rows("SELECT station_name, COALESCE(zone_id, 0) FROM answers.bike_stations ORDER BY station_name")
        );
        Assert.Equal(["8|Zone, \"8\""], warehouse.Rows("SELECT zone_id, zone_name FROM answers.subway_stations"));
    }
}
