using NetTopologySuite.Algorithm.Construct;
using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;
using Warehouse.Samples.Taxis;

namespace Warehouse.Samples.Zones;

/// <param name="Core">A radius of the largest circle within the outline, from its centre.</param>
internal sealed record ZoneShape(TaxiZone Zone, Geometry Outline, LineSegment Core);

/// <summary>Shapes for the made-up zones: each borough is shared among its zones as Voronoi cells.</summary>
internal sealed class ZoneMap
{
    private const double ToleranceDegrees = 0.0005;

    private readonly SortedDictionary<int, ZoneShape> shapes = [];

    public ZoneMap(IEnumerable<TaxiZone> zones)
    {
        foreach (var borough in zones.Where(zone => zone.Service != "N/A").GroupBy(zone => zone.Borough))
        {
            if (borough.Key == "EWR")
            {
                Add(borough.Single(), Boroughs.NewJerseyAirport);
                continue;
            }

            foreach (var airport in borough.Where(zone => zone.IsAirport))
            {
                Add(airport, airport.Id == TaxiZones.FlatFareAirport ? Boroughs.SouthAirport : Boroughs.NorthAirport);
            }

            Share(borough.Key, [.. borough.Where(zone => !zone.IsAirport)]);
        }
    }

    public IEnumerable<ZoneShape> Shapes => shapes.Values;

    /// <summary>A point in the zone, or the zeros of a meter with no position if the zone has no shape.</summary>
    public (double Longitude, double Latitude) PointIn(TaxiZone zone, SeededRandom random)
    {
        if (!shapes.TryGetValue(zone.Id, out var shape))
        {
            return (0, 0);
        }

        var distance = 0.9 * shape.Core.Length * Math.Sqrt(random.Fraction());
        var (sine, cosine) = Math.SinCos(2 * Math.PI * random.Fraction());
        return (shape.Core.P0.X + (distance * cosine), shape.Core.P0.Y + (distance * sine));
    }

    /// <summary>
    /// Halves the land and the zones along the land's longer side, until each zone has a plot. So zones that the trips
    /// take for neighbours are near each other on the map.
    /// </summary>
    private static IEnumerable<(TaxiZone Zone, Coordinate Site)> Spread(TaxiZone[] zones, Coordinate[] land)
    {
        if (zones is [var zone])
        {
            var middle = new Coordinate(land.Average(point => point.X), land.Average(point => point.Y));
            return [(zone, land.MinBy(middle.Distance)!)];
        }

        var box = new Envelope(land);
        var isWide = box.Width > 1.3 * box.Height;
        TaxiZone[] orderedZones = [.. zones.OrderBy(each => isWide ? each.East : each.North)];
        Coordinate[] orderedLand = [.. land.OrderBy(point => isWide ? point.X : point.Y)];
        var half = zones.Length / 2;
        var split = land.Length * half / zones.Length;
        return
        [
            .. Spread(orderedZones[..half], orderedLand[..split]),
            .. Spread(orderedZones[half..], orderedLand[split..]),
        ];
    }

    private void Share(string borough, TaxiZone[] zones)
    {
        // Sites are moved a little off the grid, where four of them would often lie on one circle.
        var sites = Spread(zones, [.. Boroughs.Grid(borough)])
            .ToDictionary(
                plot => new Coordinate(plot.Site.X + Nudge(plot.Zone.Id), plot.Site.Y + Nudge(-plot.Zone.Id)),
                plot => plot.Zone
            );
        var land = Boroughs.Land(borough);
        var diagram = new VoronoiDiagramBuilder { ClipEnvelope = land.EnvelopeInternal };
        diagram.SetSites(sites.Keys);
        foreach (var cell in diagram.GetDiagram(land.Factory).Geometries)
        {
            Add(sites[(Coordinate)cell.UserData], cell.Intersection(land));
        }

        static double Nudge(int key) => ((SeededRandom.Mix((ulong)(key + 1000)) % 2000) - 1000.0) / 1e6;
    }

    private void Add(TaxiZone zone, Geometry outline)
    {
        var radius = MaximumInscribedCircle.GetRadiusLine(outline, ToleranceDegrees);
        shapes[zone.Id] = new(zone, outline, new(radius.StartPoint.Coordinate, radius.EndPoint.Coordinate));
    }
}
