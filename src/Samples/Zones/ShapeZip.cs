using System.IO.Compression;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Writers;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Warehouse.Samples.Writing;

namespace Warehouse.Samples.Zones;

/// <summary>Writes zones as the publisher does: a zipped shapefile in State Plane feet.</summary>
internal static class ShapeZip
{
    /// <summary>EPSG 2263, in Esri's words.</summary>
    private const string StatePlane = """
        PROJCS["NAD_1983_StatePlane_New_York_Long_Island_FIPS_3104_Feet",
        GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137,298.257222101]],
        PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],
        PARAMETER["False_Easting",984250],PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",-74],
        PARAMETER["Standard_Parallel_1",41.0333333333333],PARAMETER["Standard_Parallel_2",40.6666666666667],
        PARAMETER["Latitude_Of_Origin",40.1666666666667],UNIT["Foot_US",0.304800609601219]]
        """;

    /// <summary>Returns the number of vertices, which are the rows that it loads as.</summary>
    public static long Write(IEnumerable<ZoneShape> shapes, Stream stream)
    {
        var projection = StatePlane.ReplaceLineEndings("");
        using var geometry = new MemoryStream();
        using var index = new MemoryStream();
        using var attributes = new MemoryStream();
        var options = new ShapefileWriterOptions(ShapeType.Polygon);
        var featureId = options.AddNumericInt32Field("OBJECTID");
        var name = options.AddCharacterField("zone");
        var zoneId = options.AddNumericInt32Field("LocationID");
        var borough = options.AddCharacterField("borough");
        var toFeet = FromDegrees(projection);
        long vertices = 0;
        using (var writer = Shapefile.OpenWrite(geometry, index, attributes, null, options))
        {
            foreach (var shape in shapes)
            {
                writer.Geometry = Projected(shape.Outline, toFeet);
                featureId.NumericValue = shape.Zone.Id;
                name.StringValue = shape.Zone.Name;
                zoneId.NumericValue = shape.Zone.Id;
                borough.StringValue = shape.Zone.Borough;
                writer.Write();
                vertices += shape.Outline.NumPoints;
            }
        }

        // The table's header has the day of writing. It is fixed, so that the same zones give the same bytes.
        var table = attributes.ToArray();
        ReadOnlySpan<byte> day = [2024 - 1900, 1, 1];
        day.CopyTo(table.AsSpan(1));

        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        Add(zip, "prj", Encoding.UTF8.GetBytes(projection));
        Add(zip, "dbf", table);
        Add(zip, "shp", geometry.ToArray());
        Add(zip, "shx", index.ToArray());
        return vertices;
    }

    private static MathTransform FromDegrees(string projection)
    {
        var feet = (ProjectedCoordinateSystem)new CoordinateSystemFactory().CreateFromWkt(projection);
        return new CoordinateTransformationFactory()
            .CreateFromCoordinateSystems(feet.GeographicCoordinateSystem, feet)
            .MathTransform;
    }

    /// <summary>The zones have no holes.</summary>
    private static MultiPolygon Projected(Geometry outline, MathTransform toFeet)
    {
        var polygons = Enumerable
            .Range(0, outline.NumGeometries)
            .Select(part => outline.GetGeometryN(part).Coordinates.Select(InFeet).ToArray())
            .Select(outline.Factory.CreatePolygon);
        return outline.Factory.CreateMultiPolygon([.. polygons]);

        Coordinate InFeet(Coordinate point)
        {
            var (x, y) = toFeet.Transform(point.X, point.Y);
            return new(Math.Round(x, 3), Math.Round(y, 3));
        }
    }

    private static void Add(ZipArchive zip, string extension, byte[] content)
    {
        using var entry = zip.Begin($"taxi_zones.{extension}");
        entry.Write(content);
    }
}
