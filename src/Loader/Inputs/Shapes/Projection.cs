using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Warehouse.Storage;

namespace Warehouse.Loader.Inputs.Shapes;

/// <summary>
/// Turns a shapefile's coordinates into degrees of its own datum. NAD 83 and the WGS 84 of GPS differ by about a metre.
/// </summary>
internal sealed class Projection(MathTransform? toDegrees)
{
    /// <param name="text">The content of a .prj file.</param>
    public static Projection Parse(string text)
    {
        try
        {
            CheckIsWhole(text);
            return new CoordinateSystemFactory().CreateFromWkt(text) switch
            {
                GeographicCoordinateSystem => new(toDegrees: null),
                ProjectedCoordinateSystem projected => new(
                    new CoordinateTransformationFactory()
                        .CreateFromCoordinateSystems(projected, projected.GeographicCoordinateSystem)
                        .MathTransform
                ),
                _ => throw new NotSupportedException("It is neither a projection nor degrees"),
            };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new FileRefusedException(
                $"Its .prj file gives no coordinate system that can be read ({error.Message.TrimEnd('.')}). "
                    + "Download it again, or save the shapes in degrees."
            );
        }
    }

    public (double Longitude, double Latitude) ToDegrees(double x, double y)
    {
        var (longitude, latitude) = toDegrees?.Transform(x, y) ?? (x, y);
        var isOnEarth = Math.Abs(longitude) <= 360 && Math.Abs(latitude) <= 90;
        return isOnEarth
            ? (longitude, latitude)
            : throw new FileRefusedException(
                "Its coordinates are not in the system that its .prj file gives. Download all its files again."
            );
    }

    /// <summary>The library's parser never returns from a text that ends too early.</summary>
    private static void CheckIsWhole(ReadOnlySpan<char> text)
    {
        var areQuotesClosed = text.Count('"') % 2 == 0;
        var areBracketsClosed = text.Count('[') == text.Count(']') && text.Count('(') == text.Count(')');
        if (!areQuotesClosed || !areBracketsClosed || text is not [.., ']' or ')'])
        {
            throw new FormatException("it is cut short");
        }
    }
}
