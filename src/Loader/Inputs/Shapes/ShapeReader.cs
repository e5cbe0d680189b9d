using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using Warehouse.Storage;

namespace Warehouse.Loader.Inputs.Shapes;

/// <summary>The records of a shapefile of polygons. Whatever is wrong with its parts refuses the file.</summary>
internal sealed class ShapeReader : IDisposable
{
    private const int FileCode = 9994;
    private const int HeaderBytes = 100;
    private const int LengthOffset = 24;
    private const int TypeOffset = 32;

    private readonly ShapefileReader reader;

    private ShapeReader(ShapefileReader reader, Projection projection)
    {
        this.reader = reader;
        Projection = projection;
    }

    public Projection Projection { get; }

    public IEnumerable<(string Name, object? Value)> Attributes =>
        reader.Fields.Select(attribute => (attribute.Name, (object?)attribute.Value));

    public IEnumerable<string> AttributeNames => reader.Fields.Select(attribute => attribute.Name);

    /// <summary>The current record's rings: each outer ring, and then its holes.</summary>
    public IEnumerable<(LineString Ring, bool IsHole)> Rings
    {
        get
        {
            var polygons = reader.Geometry is GeometryCollection parts ? parts.Geometries : [reader.Geometry];
            return polygons
                .OfType<Polygon>()
                .SelectMany(polygon =>
                    polygon.InteriorRings.Select(hole => (hole, true)).Prepend((polygon.ExteriorRing, false))
                );
        }
    }

    public static ShapeReader Open(InputFile shapes, InputFile? attributes, InputFile? projection, InputFile? encoding)
    {
        var geometry = BytesOf(shapes);
        CheckHeader(geometry);
        var table = BytesOf(attributes ?? throw Missing(".dbf", "names the shapes"));
        var system = Projection.Parse(TextOf(projection ?? throw Missing(".prj", "says what its coordinates mean")));
        var options = new ShapefileReaderOptions
        {
            Encoding = encoding is null ? null : EncodingNamed(TextOf(encoding)),
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
        };
        var reader = Reading(() =>
            NetTopologySuite.IO.Esri.Shapefile.OpenRead(new MemoryStream(geometry), new MemoryStream(table), options)
        );
        return new(reader, system);
    }

    public bool Read() => Reading(reader.Read);

    public void Dispose() => reader.Dispose();

    private static void CheckHeader(ReadOnlySpan<byte> geometry)
    {
        if (geometry.Length < HeaderBytes || BinaryPrimitives.ReadInt32BigEndian(geometry) != FileCode)
        {
            throw Damaged("the .shp file does not begin as one");
        }

        // The length is in words of two bytes.
        if (2L * BinaryPrimitives.ReadInt32BigEndian(geometry[LengthOffset..]) > geometry.Length)
        {
            throw Damaged("the .shp file is cut short");
        }

        var type = (ShapeType)BinaryPrimitives.ReadInt32LittleEndian(geometry[TypeOffset..]);
        if (type is not (ShapeType.Polygon or ShapeType.PolygonM or ShapeType.PolygonZM))
        {
            throw new FileRefusedException("It is a shapefile of points or lines. Only polygons can be loaded.")
            {
                IsUnrecognised = true,
            };
        }
    }

    /// <summary>Null leaves the choice to the .dbf file's own header.</summary>
    private static Encoding? EncodingNamed(string name)
    {
        var codePages = CodePagesEncodingProvider.Instance;
        if (name.StartsWith("UTF", StringComparison.OrdinalIgnoreCase))
        {
            return Encoding.UTF8;
        }

        return int.TryParse(name, out var number) ? codePages.GetEncoding(number) : codePages.GetEncoding(name);
    }

    private static byte[] BytesOf(InputFile part)
    {
        using var content = new ContentStream(part, CancellationToken.None);
        using var copy = new MemoryStream();
        content.CopyTo(copy);
        return copy.ToArray();
    }

    private static string TextOf(InputFile part) => Encoding.UTF8.GetString(BytesOf(part)).Trim('\uFEFF').Trim();

    /// <summary>The library reads from memory here, and meets damage with exceptions of many types.</summary>
    private static T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Damaged(error.Message.ReplaceLineEndings(" ").TrimEnd('.', ' '));
        }
    }

    private static FileRefusedException Damaged(string fault) =>
        new($"It is a damaged shapefile ({fault}). Download or copy it again.");

    private static FileRefusedException Missing(string extension, string purpose) =>
        new($"It is a shapefile without its {extension} file, which {purpose}. Put that file beside the .shp file.");
}
