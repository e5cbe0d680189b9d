namespace Warehouse.Report.Maps;

/// <summary>The shapes under every map. Both lists are empty until the zones' shapes are loaded.</summary>
internal sealed record Geography(IReadOnlyList<ZoneShape> Zones, IReadOnlyList<BoroughShape> Boroughs)
{
    public static Geography Empty { get; } = new([], []);
}

/// <param name="Rings">Each ring is a longitude, a latitude, a longitude, and so on.</param>
internal sealed record ZoneShape(
    int Id,
    string? Name,
    double Longitude,
    double Latitude,
    IReadOnlyList<double[]> Rings
);

internal sealed record BoroughShape(string Name, IReadOnlyList<double[]> Rings);
