namespace Warehouse.Loader.Inputs.Shapes;

/// <summary>Joins the files of a shapefile, which share a name, into one input.</summary>
internal static class Shapefile
{
    public const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    /// <summary>The attributes, the projection and the attributes' encoding.</summary>
    private static readonly string[] ReadParts = [".dbf", ".prj", ".cpg"];

    private static readonly string[] OtherParts = [".shx", ".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".shp.xml", ".xml"];

    public static bool Is(string path) => path.EndsWith(".shp", AnyCase);

    /// <param name="partWith">Gives the file beside it that has an extension, if there is one.</param>
    public static InputFile Join(InputFile shapes, Func<string, InputFile?> partWith)
    {
        var attributes = partWith(".dbf");
        var projection = partWith(".prj");
        var encoding = partWith(".cpg");
        return shapes with
        {
            Open = () => new VertexText(ShapeReader.Open(shapes, attributes, projection, encoding)),
            IsPlainFile = false,

            // A folder may hold shapefiles that are no source's.
            IsDoubtful = !shapes.IsNamed,
        };
    }

    /// <summary>The .shp file that a local file accompanies, or else that file itself.</summary>
    public static string MainFileOf(string path)
    {
        var extension = ReadParts.Concat(OtherParts).FirstOrDefault(ending => path.EndsWith(ending, AnyCase));
        return extension is null ? path : Existing(path[..^extension.Length], ".shp") ?? path;
    }

    /// <summary>The paths of the parts that are read with a local .shp file, by their extensions.</summary>
    public static IEnumerable<KeyValuePair<string, string>> PartsBeside(string path)
    {
        foreach (var extension in ReadParts)
        {
            if (Existing(path[..^".shp".Length], extension) is { } part)
            {
                yield return new(extension, part);
            }
        }
    }

    private static string? Existing(string stem, string extension) =>
        Array.Find([stem + extension, stem + extension.ToUpperInvariant()], File.Exists);
}
