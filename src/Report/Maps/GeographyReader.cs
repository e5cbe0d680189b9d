using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Report.Maps;

/// <summary>Reads the zones' outlines, keeps the corners that a map can show, and joins them into boroughs.</summary>
internal static class GeographyReader
{
    public static readonly ObjectName[] Views = [new("answers", "zones"), new("answers", "zone_outlines")];

    /// <summary>About 10 m. An outline moves by no more than this.</summary>
    private const double ToleranceDegrees = 0.0001;

    private const int DecimalsKept = 5;
    private const int FewestRingPoints = 4;

    public static Geography Read(ISession session)
    {
        if (Views.Any(view => session.Describe(view) is null))
        {
            return Geography.Empty;
        }

        var corners = session
            .Query<Corner>(
                """
                SELECT
                    CAST(zone_id AS int) AS zone_id, CAST(ring_number AS int) AS ring_number,
                    CAST(is_hole AS bit) AS is_hole, longitude, latitude
                FROM answers.zone_outlines
                ORDER BY zone_id, ring_number, point_number;
                """
            )
            .ToLookup(corner => corner.ZoneId);
        var zones = session.Query<Zone>(
            """
            SELECT CAST(zone_id AS int) AS zone_id, borough, zone_name, longitude, latitude
            FROM answers.zones
            WHERE latitude IS NOT NULL
            ORDER BY zone_id;
            """
        );
        var areas = zones.ToDictionary(zone => zone, zone => AreaOf(corners[zone.ZoneId]));
        var boroughs = zones
            .Where(zone => zone.Borough is not null)
            .GroupBy(zone => zone.Borough!, zone => areas[zone]);
        return new(
            [
                .. zones.Select(zone => new ZoneShape(
                    zone.ZoneId,
                    zone.ZoneName,
                    zone.Longitude,
                    zone.Latitude,
                    RingsOf(areas[zone])
                )),
            ],
            [.. boroughs.Select(borough => new BoroughShape(borough.Key, RingsOf(Joined(borough))))]
        );
    }

    private static Geometry AreaOf(IEnumerable<Corner> corners)
    {
        var rings = corners.GroupBy(corner => corner.RingNumber).ToLookup(ring => ring.First().IsHole, PolygonOf);
        var land = Union(rings[false]);
        var holes = Union(rings[true]);
        return holes.IsEmpty ? land : OverlayNGRobust.Overlay(land, holes, OverlayNG.DIFFERENCE);
    }

    private static Geometry PolygonOf(IEnumerable<Corner> ring)
    {
        var points = new CoordinateList(
            ring.Select(corner => new Coordinate(corner.Longitude, corner.Latitude)).ToArray()
        );
        points.CloseRing();
        if (points.Count < FewestRingPoints)
        {
            return Polygon.Empty;
        }

        var polygon = GeometryFactory.Default.CreatePolygon(points.ToCoordinateArray());
        return GeometryFixer.Fix(DouglasPeuckerSimplifier.Simplify(polygon, ToleranceDegrees));
    }

    private static Geometry Union(IEnumerable<Geometry> areas)
    {
        var filled = areas.Where(area => !area.IsEmpty).ToList();
        return filled.Count == 0 ? Polygon.Empty : OverlayNGRobust.Union(filled);
    }

    // Neighbours' edges no longer meet exactly, so each zone is widened before they are joined, and then narrowed.
    private static Geometry Joined(IEnumerable<Geometry> zones)
    {
        var sharpCorners = new BufferParameters { JoinStyle = JoinStyle.Mitre };
        var widened = Union(zones.Select(zone => zone.Buffer(2 * ToleranceDegrees, sharpCorners)));
        return DouglasPeuckerSimplifier.Simplify(widened.Buffer(-2 * ToleranceDegrees, sharpCorners), ToleranceDegrees);
    }

    private static List<double[]> RingsOf(Geometry area)
    {
        var polygons = PolygonExtracter.GetPolygons(area).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);
        var rings = polygons.SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell));
        return [.. rings.Select(ring => ring.Coordinates.SelectMany(Rounded).ToArray())];
    }

    private static double[] Rounded(Coordinate point) =>
        [Math.Round(point.X, DecimalsKept), Math.Round(point.Y, DecimalsKept)];

    private sealed record Corner(int ZoneId, int RingNumber, bool IsHole, double Longitude, double Latitude);

    private sealed record Zone(int ZoneId, string? Borough, string? ZoneName, double Longitude, double Latitude);
}
