using System.Globalization;
using System.Text;
using Warehouse.Storage;

namespace Warehouse.Loader.Inputs.Shapes;

/// <summary>
/// Reads a shapefile as CSV, with a line for each vertex, so that it is recognised, typed and counted as any file is.
/// </summary>
internal sealed class VertexText(ShapeReader shapes) : ReadOnlyStream
{
    private static readonly string[] VertexColumns =
    [
        "shape_number",
        "ring_number",
        "is_hole",
        "point_number",
        "longitude",
        "latitude",
    ];

    private readonly IEnumerator<string> blocks = Blocks(shapes).GetEnumerator();
    private ReadOnlyMemory<byte> pending;

    public override int Read(Span<byte> buffer)
    {
        while (pending.IsEmpty && blocks.MoveNext())
        {
            pending = Encoding.UTF8.GetBytes(blocks.Current);
        }

        var count = Math.Min(buffer.Length, pending.Length);
        pending.Span[..count].CopyTo(buffer);
        pending = pending[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        blocks.Dispose();
        shapes.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The header, and then the lines of one shape at a time.</summary>
    private static IEnumerable<string> Blocks(ShapeReader shapes)
    {
        var names = shapes.AttributeNames.Select(name =>
            VertexColumns.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"shape_{name}_attribute" : name
        );
        yield return string.Join(',', VertexColumns.Concat(names.Select(Field))) + "\n";

        for (var number = 1; shapes.Read(); number++)
        {
            yield return LinesOf(shapes, number);
        }
    }

    private static string LinesOf(ShapeReader shapes, int shapeNumber)
    {
        var attributes = string.Concat(shapes.Attributes.Select(attribute => "," + Field(attribute.Value)));
        var lines = new StringBuilder();
        foreach (var (ringIndex, (ring, isHole)) in shapes.Rings.Index())
        {
            foreach (var (pointIndex, point) in ring.Coordinates.Index())
            {
                // Nine decimals are a tenth of a millimetre.
                var (longitude, latitude) = shapes.Projection.ToDegrees(point.X, point.Y);
                lines.Append(
                    CultureInfo.InvariantCulture,
                    $"{shapeNumber},{ringIndex + 1},{(isHole ? 1 : 0)},{pointIndex + 1},{longitude:F9},{latitude:F9}"
                );
                lines.Append(attributes).Append('\n');
            }
        }

        // A record with no outline gets a line with no position, which is then rejected and counted.
        return lines.Length > 0 ? lines.ToString() : FormattableString.Invariant($"{shapeNumber},,,,,{attributes}\n");
    }

    private static string Field(object? value) =>
        value switch
        {
            string text => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            DateTime day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
