using System.CommandLine;
using Warehouse.Database;
using Warehouse.Loader;

namespace Warehouse.Cli.Commands;

/// <summary>The options that `load` and `run` share.</summary>
internal sealed class LoadFlags
{
    private readonly Option<string> source = new("--source")
    {
        HelpName = "NAME",
        Description = "Read every file as this source, whatever else its header fits.",
    };
    private readonly Option<bool> replace = new("--replace")
    {
        Description = "A changed file, or one for a month that is loaded, replaces that load whatever its size.",
    };
    private readonly Option<bool> append = new("--append")
    {
        Description = "A file that has changed since it was loaded is added beside that load.",
    };
    private readonly Option<string> maxRejects = new("--max-rejects")
    {
        HelpName = "SHARE",
        Description = "Refuse a file with more bad rows than this share or number.",
        DefaultValueFactory = _ => "10%",
    };
    private readonly Option<string> units = new("--units")
    {
        HelpName = "SYSTEM",
        Description = "The units of columns whose header states none, such as us. Default: metric.",
    };
    private readonly Option<string> times = new("--times")
    {
        HelpName = "local|utc",
        Description = "The clock of times that have no offset or are marked as UTC. Default: judged for each file.",
    };

    public LoadFlags(Command command)
    {
        command.Add(source);
        command.Add(replace);
        command.Add(append);
        command.Add(maxRejects);
        command.Add(units);
        command.Add(times);
    }

    public LoadOptions Read(ParseResult parsed) =>
        new()
        {
            Source = parsed.GetValue(source),
            WhenChanged = ReadWhenChanged(parsed),
            RestoresUnloaded = false,
            MaxRejects = RejectLimit.Parse(parsed.GetRequiredValue(maxRejects)),
            Units = parsed.GetValue(units),
            Times = ReadTimes(parsed),
        };

    private WrittenClock? ReadTimes(ParseResult parsed) =>
        parsed.GetValue(times)?.ToUpperInvariant() switch
        {
            null => null,
            "LOCAL" => WrittenClock.Local,
            "UTC" => WrittenClock.Utc,
            _ => throw new UsageException($"--times takes local or utc, not '{parsed.GetValue(times)}'."),
        };

    private WhenChanged ReadWhenChanged(ParseResult parsed)
    {
        var replaces = parsed.GetValue(replace);
        var appends = parsed.GetValue(append);
        if (replaces && appends)
        {
            throw new UsageException("Give --replace or --append, not both.");
        }

        if (replaces)
        {
            return WhenChanged.Replace;
        }

        return appends ? WhenChanged.Append : WhenChanged.Refuse;
    }
}
