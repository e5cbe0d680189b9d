using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Fetcher;
using Warehouse.Trainer;

namespace Warehouse.Pipeline.Configuration;

/// <summary>
/// A warehouse.json that has been read. It gives the project's folder, each target's database and the settings for
/// downloads, with paths made relative to the file. Each part is checked only when it is asked for.
/// </summary>
internal sealed partial class WarehouseFile
{
    public const string Name = FetchSettings.FileName;

    private readonly DefinitionFile file;

    private WarehouseFile(DefinitionFile file)
    {
        this.file = file;
        Settings = file.Read<WarehouseSettings>();
    }

    public WarehouseSettings Settings { get; }

    public string? ProjectFolder => Settings.Project is { } folder ? PathOf("project", folder) : null;

    public static WarehouseFile Read(string path) => new(new(path, File.ReadAllText(path), IsBuiltIn: false));

    /// <summary>
    /// The first of these files that names a project, targets, as_of or a webhook, or null. The others are not parsed,
    /// so a mistake in a file that is only for downloads stops only downloads.
    /// </summary>
    public static WarehouseFile? FindProjectOrTargets(IEnumerable<string> paths, Feedback feedback)
    {
        foreach (var path in paths.Distinct().Where(File.Exists))
        {
            try
            {
                if (ProjectOrTargetKey().IsMatch(File.ReadAllText(path)))
                {
                    return Read(path);
                }
            }
            catch (UnauthorizedAccessException)
            {
                feedback.Warn($"You may not read {path}, so any project or target that it names is not used.");
            }
        }

        return null;
    }

    /// <summary>The day of the forecasts, or null for the end of the data.</summary>
    public AsOf? AsOfOn(DateOnly today) =>
        AsOfText.TryParse(Settings.AsOf ?? AsOfText.Today, AsOfSource.Setting, today, out var asOf)
            ? asOf
            : throw file.Mistake("as_of", $"expected {AsOfText.Expected}");

    /// <summary>Fails, with the names that the file has, unless it has this one.</summary>
    public void RequireTarget(string name)
    {
        if (!Settings.Targets.ContainsKey(name))
        {
            throw new UsageException($"{file.Path} has {NoSuchTarget(name)}");
        }
    }

    /// <summary>A target's path or connection string, with its variables filled in. Never print it.</summary>
    public string DbOf(string target, Func<string, string?> environment)
    {
        RequireTarget(target);
        var key = $"targets.{target}.db";
        var db = new DbTemplate(file, key, environment).Fill(Settings.Targets[target].Db);
        return Engines.IsConnectionString(db) ? db : PathOf(key, db);
    }

    /// <summary>The database of default_target, or null where that is not set.</summary>
    public string? DefaultDb(Func<string, string?> environment)
    {
        if (Settings.DefaultTarget is not { } name)
        {
            return null;
        }

        return Settings.Targets.ContainsKey(name)
            ? DbOf(name, environment)
            : throw file.Mistake("default_target", $"there is {NoSuchTarget(name)}");
    }

    /// <summary>The webhook's URL with its variables filled in, or null. Never print it.</summary>
    public string? WebhookUrl(Func<string, string?> environment) =>
        Settings.Webhook is { } url ? new DbTemplate(file, "webhook", environment).FillText(url) : null;

    public FetchSettings ForFetching()
    {
        var fetching = new FetchSettings
        {
            Into = PathOf("into", Settings.Into),
            Fetch = Settings.Fetch,
            Urls = Settings.Urls,
            Retries = Settings.Retries,
        };
        fetching.Validate(file);
        return fetching;
    }

    private string NoSuchTarget(string name)
    {
        // A connection string in place of a name may hold a password.
        var missing = Engines.IsConnectionString(name) ? "no target of that name" : $"no target {name.Quoted()}";
        var known = Settings.Targets.Keys;
        return Settings.Targets.Count == 0
            ? $"{missing}. The file names no targets."
            : $"{missing}. Its targets are {string.Join(", ", known)}.{Suggestion.For(name, known)}";
    }

    /// <summary>A relative path is relative to the file, not to where the command runs.</summary>
    private string PathOf(string key, string path) =>
        string.IsNullOrWhiteSpace(path) || path.Any(char.IsControl)
            ? throw file.Mistake(key, "expected the path of a folder or file")
            : Path.Combine(Path.GetDirectoryName(file.Path) ?? "", path);

    // This searches the text, because a file that is not valid JSON must be recognised too.
    [GeneratedRegex("""\b(project|default_target|targets|as_of|webhook)["']?\s*:""")]
    private static partial Regex ProjectOrTargetKey();
}
