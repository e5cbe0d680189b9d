using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Warehouse.Database;

namespace Warehouse.Cli;

/// <summary>The options that every command takes.</summary>
internal sealed partial class CommonOptions
{
    private const long Megabyte = 1024 * 1024;
    private const long LeastMemory = 256 * Megabyte;
    private const int MostThreads = 1024;

    public Option<string> Db { get; } =
        Create<string>(
            "--db",
            "TARGET",
            "A DuckDB file or a SQL Server connection string. "
                + "Default: WAREHOUSE_DB, else the default target, else warehouse.duckdb."
        );

    /// <summary>Commands do not inherit this one, because `new` has a --target with another meaning.</summary>
    public Option<string> Target { get; } =
        new("--target") { HelpName = "NAME", Description = "A target that warehouse.json names, in place of --db." };

    public Option<string> Project { get; } =
        Create<string>(
            "--project",
            "DIR",
            "A folder of your own migrations, sources, transforms, checks, models and reports. "
                + "Default: the project in warehouse.json."
        );

    public Option<string> Memory { get; } =
        Create<string>(
            "--memory",
            "SIZE",
            "The most memory to use, such as 4GB. Default: three quarters of the machine's."
        );

    public Option<int?> Threads { get; } =
        Create<int?>("--threads", "N", "The most threads to use. Default: one a core.");

    public Option<int?> Wait { get; } =
        Create<int?>("--wait", "SECONDS", "How long to wait for another writer. Default: 300 to write, 2 to read.");

    public Option<bool> Json { get; } = Create<bool>("--json", null, "Print the results as one JSON document.");

    public Option<bool> Quiet { get; } =
        Create<bool>("--quiet", null, "Print only warnings, errors and what was asked for.");

    public IEnumerable<Option> All => [Db, Target, Project, Memory, Threads, Wait, Json, Quiet];

    public Resources ResourcesOf(ParseResult parsed)
    {
        var threads = parsed.GetValue(Threads);
        if (threads is < 1 or > MostThreads)
        {
            throw new UsageException($"--threads takes a number from 1 to {MostThreads}.");
        }

        var defaults = new Resources();
        return new()
        {
            Threads = threads ?? defaults.Threads,
            MemoryBytes = parsed.GetValue(Memory) is { } size ? ParseMemory(Memory.Name, size) : defaults.MemoryBytes,
        };
    }

    public static long ParseMemory(string flag, string size)
    {
        var match = Size().Match(size);
        var bytes = match.Success ? BytesOf(match) : 0;
        if (bytes < LeastMemory)
        {
            throw new UsageException($"{flag} takes a size of 256MB or more, such as 4GB, not '{size}'.");
        }

        return bytes;
    }

    private static long BytesOf(Match size)
    {
        var number = double.Parse(size.Groups["number"].Value, CultureInfo.InvariantCulture);
        var unit = size.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "M" => Megabyte,
            "G" => 1024 * Megabyte,
            _ => 1024 * 1024 * Megabyte,
        };
        return (long)(number * unit);
    }

    private static Option<T> Create<T>(string name, string? value, string description) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Recursive = true,
        };

    [GeneratedRegex(@"^(?<number>[0-9]{1,6}(?:\.[0-9]+)?) ?(?<unit>[MGT])(?:i?B)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Size();
}
