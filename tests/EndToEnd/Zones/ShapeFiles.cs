using System.IO.Compression;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;

namespace Warehouse.EndToEnd.Zones;

/// <param name="Outline">Well-known text.</param>
internal sealed record Shape(int Zone, string Outline, int? Feature = null);

/// <summary>Small shapefiles, and taxi trips with coordinates.</summary>
internal static class ShapeFiles
{
    public const string Degrees =
        """GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],"""
        + """PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]""";

    /// <summary>Writes the files of a shapefile into a new folder, and gives the folder.</summary>
    public static string WriteShapes(this TestWarehouse warehouse, string name, params IEnumerable<Shape> shapes)
    {
        var folder = Directory.CreateDirectory(Path.Combine(warehouse.Folder, name)).FullName;
        var features = shapes.Select(shape => new Feature(
            new WKTReader().Read(shape.Outline),
            new AttributesTable
            {
                { "OBJECTID", shape.Feature ?? shape.Zone },
                { "zone", $"Zone, \"{shape.Zone}\"" },
                { "LocationID", shape.Zone },
                { "borough", "Queens" },
            }
        ));
        Shapefile.WriteAllFeatures([.. features], Path.Combine(folder, "zones.shp"));
        File.WriteAllText(Path.Combine(folder, "zones.prj"), Degrees);
        File.WriteAllText(Path.Combine(folder, "zones.shp.xml"), "<metadata/>");
        return folder;
    }

    public static string Zipped(string folder, bool keepsFolder)
    {
        ZipFile.CreateFromDirectory(folder, folder + ".zip", CompressionLevel.Fastest, keepsFolder);
        return folder + ".zip";
    }

    /// <summary>A trip from each point to the next, and from the last to the first.</summary>
    public static string TripsThrough(params IReadOnlyList<Coordinate> points) =>
        "tpep_pickup_datetime,tpep_dropoff_datetime,trip_distance,fare_amount,total_amount,"
        + "pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude\n"
        + string.Concat(
            points.Zip(points.Skip(1).Append(points[0]), (from, to) =>
                FormattableString.Invariant(
                    $"2014-03-04 08:00:00,2014-03-04 08:10:00,2,10,12,{from.X},{from.Y},{to.X},{to.Y}\n"
                )
            )
        );
}
