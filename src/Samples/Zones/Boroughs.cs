using System.Collections.Concurrent;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Warehouse.Samples.Zones;

/// <summary>Rough outlines of the boroughs and airports, in degrees. They are good to about a kilometre.</summary>
internal static class Boroughs
{
    private const double SpacingDegrees = 0.003;

    private const string Manhattan =
        "-74.015 40.700, -74.019 40.706, -74.016 40.719, -74.011 40.730, -74.010 40.749, -73.996 40.771, "
        + "-73.975 40.800, -73.953 40.830, -73.946 40.851, -73.933 40.868, -73.926 40.878, -73.911 40.873, "
        + "-73.921 40.857, -73.935 40.835, -73.934 40.809, -73.929 40.797, -73.944 40.783, -73.942 40.776, "
        + "-73.959 40.758, -73.972 40.743, -73.972 40.727, -73.978 40.711, -73.998 40.708, -74.015 40.700";

    private const string Bronx =
        "-73.922 40.881, -73.911 40.915, -73.860 40.901, -73.851 40.910, -73.838 40.894, -73.785 40.878, "
        + "-73.795 40.856, -73.815 40.848, -73.812 40.825, -73.795 40.807, -73.832 40.808, -73.868 40.809, "
        + "-73.886 40.802, -73.912 40.797, -73.931 40.809, -73.931 40.835, -73.917 40.857, -73.906 40.875, "
        + "-73.922 40.881";

    private const string Brooklyn =
        "-73.961 40.737, -73.942 40.735, -73.925 40.722, -73.921 40.709, -73.896 40.683, -73.869 40.695, "
        + "-73.856 40.663, -73.863 40.645, -73.893 40.622, -73.878 40.585, -73.912 40.586, -73.933 40.575, "
        + "-74.011 40.573, -73.999 40.593, -74.032 40.605, -74.042 40.625, -74.035 40.643, -74.021 40.660, "
        + "-74.019 40.679, -74.003 40.692, -73.994 40.704, -73.971 40.706, -73.962 40.723, -73.961 40.737";

    private const string Queens =
        "-73.961 40.741, -73.936 40.771, -73.935 40.778, -73.910 40.790, -73.890 40.781, -73.870 40.786, "
        + "-73.850 40.762, -73.857 40.785, -73.839 40.797, -73.820 40.800, -73.777 40.794, -73.754 40.769, "
        + "-73.747 40.779, -73.701 40.752, -73.707 40.728, -73.729 40.722, -73.726 40.652, -73.745 40.636, "
        + "-73.772 40.620, -73.823 40.648, -73.850 40.645, -73.856 40.663, -73.869 40.695, -73.896 40.683, "
        + "-73.921 40.709, -73.925 40.722, -73.942 40.735, -73.961 40.741";

    private const string StatenIsland =
        "-74.073 40.646, -74.071 40.624, -74.053 40.603, -74.090 40.568, -74.135 40.530, -74.143 40.539, "
        + "-74.195 40.510, -74.249 40.496, -74.255 40.509, -74.241 40.520, -74.246 40.546, -74.215 40.557, "
        + "-74.199 40.598, -74.201 40.630, -74.180 40.645, -74.135 40.640, -74.085 40.649, -74.073 40.646";

    private static readonly ConcurrentDictionary<string, Coordinate[]> Grids = new();

    public static Geometry NewJerseyAirport =>
        Parse("-74.190 40.672, -74.193 40.690, -74.178 40.708, -74.153 40.707, -74.172 40.669, -74.190 40.672");

    public static Geometry SouthAirport =>
        Parse("-73.823 40.648, -73.820 40.664, -73.785 40.666, -73.745 40.636, -73.772 40.620, -73.823 40.648");

    public static Geometry NorthAirport =>
        Parse("-73.890 40.781, -73.870 40.786, -73.850 40.762, -73.886 40.767, -73.890 40.781");

    /// <summary>A borough without its airports.</summary>
    public static Geometry Land(string borough) =>
        borough switch
        {
            "Manhattan" => Parse(Manhattan),
            "Bronx" => Parse(Bronx),
            "Brooklyn" => Parse(Brooklyn),
            "Queens" => Parse(Queens).Difference(SouthAirport).Difference(NorthAirport),
            _ => Parse(StatenIsland),
        };

    /// <summary>Evenly spaced points on a borough's land.</summary>
    public static IReadOnlyList<Coordinate> Grid(string borough) => Grids.GetOrAdd(borough, PointsIn);

    private static Coordinate[] PointsIn(string borough)
    {
        var inland = Land(borough).Buffer(-SpacingDegrees / 2);
        var locator = new IndexedPointInAreaLocator(inland);
        var box = inland.EnvelopeInternal;
        var points =
            from column in Enumerable.Range(0, (int)(box.Width / SpacingDegrees) + 1)
            from row in Enumerable.Range(0, (int)(box.Height / SpacingDegrees) + 1)
            select new Coordinate(box.MinX + (column * SpacingDegrees), box.MinY + (row * SpacingDegrees));
        return [.. points.Where(point => locator.Locate(point) == Location.Interior)];
    }

    private static Geometry Parse(string ring) => new WKTReader().Read($"POLYGON (({ring}))");
}
