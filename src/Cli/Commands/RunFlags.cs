using System.CommandLine;
using Warehouse.Database;
using Warehouse.Fetcher;
using Warehouse.Pipeline;
using Warehouse.Report;

namespace Warehouse.Cli.Commands;

/// <summary>The arguments and options of a full run, which `run` and `serve` share.</summary>
internal sealed class RunFlags
{
    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "Files, folders, globs, archives or object-store URLs to load first.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<bool> fetch = new("--fetch")
    {
        Description =
            $"First download what is new or reissued of the sources in {FetchSettings.FileName}, and load that too.",
    };
    private readonly Option<string> report = new("--report")
    {
        HelpName = "FILE",
        Description = "Where the report goes.",
        DefaultValueFactory = _ => ReportFile.DefaultPath,
    };
    private readonly Option<bool> noReport = new("--no-report") { Description = "Write no report." };
    private readonly Option<bool> noTrain = new("--no-train")
    {
        Description = "Train no model, and score with those that the warehouse has.",
    };
    private readonly AsOfFlag asOf;
    private readonly LoadFlags loadFlags;
    private readonly FetchFlags fetchFlags;

    public RunFlags(Command command)
    {
        command.Add(paths);
        command.Add(fetch);
        command.Add(report);
        command.Add(noReport);
        command.Add(noTrain);
        asOf = new AsOfFlag(command);
        loadFlags = new LoadFlags(command);
        fetchFlags = new FetchFlags(command);
    }

    public RunRequest Read(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        return new RunRequest
        {
            Paths = parsed.GetValue(paths) ?? [],
            Load = loadFlags.Read(parsed),
            Report = parsed.GetValue(noReport) ? null : new ReportFile(parsed.GetRequiredValue(report)),
            Trains = !parsed.GetValue(noTrain),
            AsOf = asOf.Read(invocation),
            Fetch = ReadFetchSettings(invocation),
        };
    }

    /// <summary>What to download, or null without --fetch.</summary>
    private FetchSettings? ReadFetchSettings(Invocation invocation)
    {
        if (!invocation.Parsed.GetValue(fetch))
        {
            if (fetchFlags.AreGiven(invocation.Parsed))
            {
                throw new UsageException("--into and --config are for downloads. Give --fetch too, or leave them out.");
            }

            return null;
        }

        var settings = fetchFlags.Read(invocation);
        if (settings.Fetch.Count == 0)
        {
            throw new UsageException(
                $"--fetch needs a {FetchSettings.FileName} that lists sources, in this folder, in --project or "
                    + $"after --config. For example: {FetchSettings.Example}"
            );
        }

        return settings;
    }
}
