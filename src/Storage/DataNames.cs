namespace Warehouse.Storage;

/// <summary>Tells from its name whether a file that was found in a folder or an archive may hold data.</summary>
internal static class DataNames
{
    // Formats that cannot be read are listed too: passing over data in silence would be worse than refusing it.
    private static readonly string[] Data =
    [
        ".csv",
        ".tsv",
        ".json",
        ".jsonl",
        ".ndjson",
        ".parquet",
        ".xlsx",
        ".xls",
        ".shp",
        ".zip",
        ".gz",
        ".tgz",
        ".tar",
        ".bz2",
        ".xz",
        ".zst",
        ".7z",
        ".rar",
    ];

    private static readonly string[] Doubtful = ["", ".txt", ".dat", ".tab", ".psv"];

    /// <param name="relativePath">From the folder or archive that was named.</param>
    public static bool MayBeData(string relativePath) =>
        !relativePath.Split('/', '\\').Any(IsHidden) && (Has(Data, relativePath) || IsDoubtful(relativePath));

    /// <summary>Whether the extension is one that notes have too, so that only the content can tell.</summary>
    public static bool IsDoubtful(string path) => Has(Doubtful, path);

    public static bool IsArchive(string path) => Has([".zip", ".gz"], path);

    /// <summary>Dot files, the Finder's additions to a zip, and the lock file of an open workbook.</summary>
    private static bool IsHidden(string name) =>
        name is "__MACOSX" or (['.', ..] and not ("." or "..")) or ['~', '$', ..];

    private static bool Has(string[] extensions, string path) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
