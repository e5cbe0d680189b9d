using System.Globalization;
using System.IO.Compression;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Warehouse.EndToEnd.Zones;

namespace Warehouse.EndToEnd.RealFiles;

/// <summary>TLC's shapes and real pick-ups, against a search of the polygons in the file's own feet.</summary>
public sealed class ZoneShapeTests
{
    [Fact]
    public void Zones_OfRealPickups_AgreeWithPointInPolygon()
    {
        var zip = SharedData.Path("data/city/taxi_zones.zip");
        var points = Pickups(SharedData.Path("data/main/durations/train-sample0.05.csv.gz"));
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        warehouse.LoadPaths(zip);
        warehouse.Holding("trips.csv", ShapeFiles.TripsThrough(points));

        var found = warehouse.Rows("SELECT COALESCE(pickup_zone_id, 0) FROM core.taxi_trip ORDER BY line_number");

        var expected = ZonesOf(points, zip, Path.Combine(warehouse.Folder, "unzipped"));
        Assert.Equal(points.Count, found.Length);
        Assert.InRange(expected.Zip(found).Count(pair => pair.First != pair.Second), 0, points.Count / 10_000);
        Assert.Equal(["263|263"], warehouse.Rows("SELECT COUNT(latitude), MAX(zone_id) FROM answers.zones"));
    }

    private static List<Coordinate> Pickups(string path)
    {
        using var text = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        var lines = text.ReadToEnd().TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var longitude = Array.IndexOf(lines[0], "pickup_longitude");
        var latitude = Array.IndexOf(lines[0], "pickup_latitude");
        return [.. lines.Skip(1).Select(fields => new Coordinate(Number(fields[longitude]), Number(fields[latitude])))];

        static double Number(string field) => double.Parse(field, CultureInfo.InvariantCulture);
    }

    private static IEnumerable<string> ZonesOf(List<Coordinate> points, string zip, string folder)
    {
        ZipFile.ExtractToDirectory(zip, folder);
        var projection = File.ReadAllText(Path.Combine(folder, "taxi_zones.prj"));
        var feet = (ProjectedCoordinateSystem)new CoordinateSystemFactory().CreateFromWkt(projection);
        var toFeet = new CoordinateTransformationFactory()
            .CreateFromCoordinateSystems(feet.GeographicCoordinateSystem, feet)
            .MathTransform;
        var zones = Shapefile
            .ReadAllFeatures(Path.Combine(folder, "taxi_zones.shp"))
            .Select(zone =>
                (
                    Id: $"{zone.Attributes["OBJECTID"]}",
                    Box: zone.Geometry.EnvelopeInternal,
                    Locator: new IndexedPointInAreaLocator(zone.Geometry)
                )
            )
            .ToList();
        foreach (var point in points)
        {
            var (x, y) = toFeet.Transform(point.X, point.Y);
            var place = new Coordinate(x, y);
            yield return zones
                .Find(zone => zone.Box.Contains(place) && zone.Locator.Locate(place) != Location.Exterior)
                .Id
                ?? "0";
        }
    }
}
