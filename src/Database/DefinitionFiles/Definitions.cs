namespace Warehouse.Database.DefinitionFiles;

/// <summary>
/// The migrations, transforms, checks, sources, models and report pages that make the warehouse what it is.
/// </summary>
internal sealed class Definitions
{
    private static readonly (string Folder, string Pattern)[] Layout =
    [
        ("migrations", "*.sql"),
        ("sources", "*.json"),
        ("transforms", "*.sql"),
        ("checks", "*.sql"),
        ("models", "*.json"),
        ("reports", "*.json"),
        ("settings", "*.csv"),
        ("tests", "*.json"),
        ("meanings", "*.txt"),
    ];

    private static readonly EnumerationOptions Search = new()
    {
        RecurseSubdirectories = true,
        MatchCasing = MatchCasing.CaseInsensitive,
        IgnoreInaccessible = false,
    };

    private readonly (string Folder, DefinitionFile File)[] files;

    private Definitions(IEnumerable<(string Folder, DefinitionFile File)> files) => this.files = [.. files];

    /// <summary>The db/ folder that the tool was built with.</summary>
    public static Definitions BuiltIn { get; } = new(ReadEmbedded());

    /// <summary>Tests and meanings make no project, since deploying them would drop the real one's objects.</summary>
    public bool HasProject => files.Any(entry => !entry.File.IsBuiltIn && entry.Folder is not ("tests" or "meanings"));

    /// <summary>Where a user's folder keeps its files: it is laid out as db/ is, or holds a db/ that is.</summary>
    public static string RootOf(string folder) =>
        !HasLayout(folder) && HasLayout(Path.Combine(folder, "db")) ? Path.Combine(folder, "db") : folder;

    /// <summary>These definitions together with the files of a user's project folder.</summary>
    public Definitions WithProject(string folder, bool mayBeEmpty = false)
    {
        var found = ReadProject(RootOf(folder)).ToList();
        if (found.Count == 0 && !mayBeEmpty)
        {
            var fault = Directory.Exists(folder)
                ? $"it has no files under {string.Join(", ", Layout.Select(part => part.Folder + "/"))}"
                : "there is no such folder";
            throw new UsageException($"{folder} is not a project: {fault}. `warehouse new` starts one.");
        }

        var joined = new Definitions([.. files, .. found]);
        joined.RefuseDuplicateNames("source", file => file.Name);
        joined.RefuseDuplicateNames("model", file => file.Name);
        joined.RefuseDuplicateNames("report", file => file.Name);
        joined.RefuseDuplicateNames("check", file =>
            $"{Path.GetFileName(Path.GetDirectoryName(file.Path))}/{file.Name}"
        );
        joined.Where(file => !file.IsBuiltIn).RefuseDuplicateNames("migration", file => file.Name);
        return joined;
    }

    /// <summary>These and one more file, whose path starts at the layout's root: <c>models/sales.json</c>.</summary>
    public Definitions With(string path, string text) =>
        new([.. files, (path.Split('/')[0], new DefinitionFile(path, text, IsBuiltIn: false))]);

    /// <summary>Only the files that pass a test.</summary>
    public Definitions Where(Func<DefinitionFile, bool> keep) => new(files.Where(entry => keep(entry.File)));

    /// <summary>
    /// The files at any depth of a top folder such as <c>sources</c>: the built-in ones first, then by path.
    /// </summary>
    public IReadOnlyList<DefinitionFile> In(string folder) =>
        [
            .. files
                .Where(entry => entry.Folder == folder)
                .Select(entry => entry.File)
                .OrderBy(file => !file.IsBuiltIn)
                .ThenBy(file => file.Path, StringComparer.Ordinal),
        ];

    // A repository may have tests/, settings/ or meanings/ of another kind beside its db/, so those do not count.
    private static bool HasLayout(string folder) =>
        Layout.Any(part =>
            part.Folder is not ("tests" or "settings" or "meanings")
            && Directory.Exists(Path.Combine(folder, part.Folder))
        );

    private static IEnumerable<(string, DefinitionFile)> ReadProject(string root)
    {
        foreach (var part in Layout)
        {
            var folder = Path.Combine(root, part.Folder);
            if (!Directory.Exists(folder))
            {
                continue;
            }

            foreach (var path in Directory.EnumerateFiles(folder, part.Pattern, Search))
            {
                // Scripts are read as UTF-8 alone, because the journal holds checksums of that reading.
                var text = part.Folder is "settings" or "meanings" ? UserText.Read(path) : File.ReadAllText(path);
                yield return (part.Folder, new DefinitionFile(path, text, IsBuiltIn: false));
            }
        }
    }

    private static IEnumerable<(string, DefinitionFile)> ReadEmbedded()
    {
        var assembly = typeof(Definitions).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            var path = resource.Replace('\\', '/');
            var folderUnderDb = path.Split('/')[1];
            yield return (folderUnderDb, new DefinitionFile(path, reader.ReadToEnd(), IsBuiltIn: true));
        }
    }

    /// <summary>The warehouse records these files by name alone, so it could not tell two of one name apart.</summary>
    private void RefuseDuplicateNames(string kind, Func<DefinitionFile, string> nameOf)
    {
        foreach (var sameName in In(kind + "s").GroupBy(nameOf, StringComparer.OrdinalIgnoreCase))
        {
            if (sameName.ToList() is not [var first, var second, ..])
            {
                continue;
            }

            throw new WarehouseException(
                first.IsBuiltIn
                    ? $"{second.Path} has the name of the built-in {kind} {nameOf(first)}. "
                        + "A project adds to what is built in and replaces nothing, so rename the file."
                    : $"{first.Path} and {second.Path} are both the {kind} {nameOf(first)}. Rename one of them."
            );
        }
    }
}
