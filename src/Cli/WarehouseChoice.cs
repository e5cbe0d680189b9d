using System.CommandLine;
using System.CommandLine.Parsing;
using Warehouse.Database;
using Warehouse.Pipeline.Configuration;

namespace Warehouse.Cli;

/// <summary>
/// Decides which database and project a command works on, from its options, the environment and warehouse.json. The
/// file is read only when the options leave something open.
/// </summary>
internal sealed class WarehouseChoice
{
    public const string DefaultDb = "warehouse.duckdb";

    private static readonly Func<string, string?> Variables = Environment.GetEnvironmentVariable;

    private readonly string? db;
    private readonly string? target;
    private readonly string? project;
    private readonly Lazy<WarehouseFile?> file;

    public WarehouseChoice(ParseResult parsed, CommonOptions common, Feedback feedback)
    {
        db = parsed.GetValue(common.Db);
        target = parsed.GetValue(common.Target);
        project = parsed.GetValue(common.Project);
        file = new(() => WarehouseFile.FindProjectOrTargets(ConfigOf(parsed).Concat(UsualFiles(project)), feedback));
        if (target is null)
        {
            return;
        }

        if (db is not null)
        {
            throw new UsageException("Give --db or --target, not both.");
        }

        FileOfTargets.RequireTarget(target);
    }

    /// <summary>The database of --db or --target, or null where the command line names none.</summary>
    public string? GivenDb => target is null ? db : FileOfTargets.DbOf(target, Variables);

    public string Db => GivenDb ?? DbOfEnvironment ?? file.Value?.DefaultDb(Variables) ?? DefaultDb;

    public string? ProjectFolder => project ?? file.Value?.ProjectFolder;

    /// <summary>
    /// The warehouse.json that names the project, targets or the day of the forecasts, if there is one.
    /// </summary>
    public WarehouseFile? SettingsFile => file.Value;

    private static string? DbOfEnvironment => Variables("WAREHOUSE_DB") is { Length: > 0 } value ? value : null;

    private WarehouseFile FileOfTargets =>
        file.Value
        ?? throw new UsageException(
            $"--target needs a {WarehouseFile.Name} that names targets, in this folder or in --project. For example: "
                + """{ "targets": { "dev": { "db": "dev.duckdb" } } }"""
        );

    /// <summary>Where warehouse.json may be: in the project's folder, and then in this one.</summary>
    public static string[] UsualFiles(string? projectFolder) =>
        [Path.Combine(projectFolder ?? "", WarehouseFile.Name), WarehouseFile.Name];

    /// <summary>The database of the target of this name. A path or a connection string stands for itself.</summary>
    public string Resolve(string nameOrDb)
    {
        if (Engines.IsConnectionString(nameOrDb) || file.Value is not { Settings.Targets.Count: > 0 } found)
        {
            return nameOrDb;
        }

        var looksLikePath = File.Exists(nameOrDb) || nameOrDb.AsSpan().ContainsAny('.', '/', '\\');
        var isPath = looksLikePath && !found.Settings.Targets.ContainsKey(nameOrDb);
        return isPath ? nameOrDb : found.DbOf(nameOrDb, Variables);
    }

    /// <summary>The file after --config, which only the commands that download take.</summary>
    private static IEnumerable<string> ConfigOf(ParseResult parsed) =>
        parsed
            .CommandResult.Children.OfType<OptionResult>()
            .Where(given => given.Option.Name == "--config")
            .SelectMany(given => given.Tokens)
            .Select(token => token.Value);
}
