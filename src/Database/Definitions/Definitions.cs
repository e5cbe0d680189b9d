namespace Warehouse.Database;

/// <summary>The migrations, transforms, checks, sources and models that make the warehouse what it is.</summary>
internal sealed class Definitions
{
    private static readonly (string Folder, string Pattern)[] Layout =
        [("migrations", "*.sql"), ("sources", "*.json"), ("transforms", "*.sql"), ("checks", "*.sql"), ("models", "*.json")];

    private static readonly EnumerationOptions Search = new() { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false };

    private readonly (string Folder, DefinitionFile File)[] files;

    private Definitions(IEnumerable<(string Folder, DefinitionFile File)> files) => this.files = [.. files];

    /// <summary>The db/ folder that the tool was built with.</summary>
    public static Definitions BuiltIn { get; } = new(ReadEmbedded());

    public bool HasProject => files.Any(entry => !entry.File.IsBuiltIn);

    /// <summary>These and the files of a user's folder, which is laid out as db/ is, or holds a db/ that is.</summary>
    public Definitions WithProject(string folder)
    {
        var root = Directory.Exists(Path.Combine(folder, "db")) ? Path.Combine(folder, "db") : folder;
        var found = Layout.Where(part => Directory.Exists(Path.Combine(root, part.Folder)))
            .SelectMany(part => Directory.EnumerateFiles(Path.Combine(root, part.Folder), part.Pattern, Search), (part, path) => (part.Folder, new DefinitionFile(path, File.ReadAllText(path), IsBuiltIn: false)))
            .ToList();
        return found.Count > 0
            ? new([.. files, .. found])
            : throw new UsageException($"{folder} is not a project: it has no files under {string.Join(", ", Layout.Select(part => part.Folder + "/"))}.");
    }

    /// <summary>These and one more file, whose path starts at the layout's root: <c>models/sales.json</c>.</summary>
    public Definitions With(string path, string text) => new([.. files, (path.Split('/')[0], new DefinitionFile(path, text, IsBuiltIn: false))]);

    /// <summary>Only the files that pass a test.</summary>
    public Definitions Where(Func<DefinitionFile, bool> keep) => new(files.Where(entry => keep(entry.File)));

    /// <summary>The files at any depth of a top folder such as <c>sources</c>: the built-in ones first, then by path.</summary>
    public IReadOnlyList<DefinitionFile> In(string folder) =>
        [.. files.Where(entry => entry.Folder == folder).Select(entry => entry.File).OrderBy(file => !file.IsBuiltIn).ThenBy(file => file.Path, StringComparer.Ordinal)];

    private static IEnumerable<(string, DefinitionFile)> ReadEmbedded()
    {
        var assembly = typeof(Definitions).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            var path = resource.Replace('\\', '/');
            yield return (path.Split('/')[1], new DefinitionFile(path, reader.ReadToEnd(), IsBuiltIn: true));
        }
    }
}
