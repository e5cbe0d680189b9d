using System.CommandLine;
using Warehouse.Database;
using Warehouse.Fetcher;
using Warehouse.Pipeline;
using Warehouse.Report;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse run`: runs every step, from the download to the report.</summary>
internal sealed class RunCommand : ToolCommand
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

    public RunCommand()
        : base(
            "run",
            "Migrates, loads, transforms, checks, trains, scores and reports, skipping what is up to date.",
            example: "warehouse run downloads/"
        )
    {
        Syntax.Add(paths);
        Syntax.Add(fetch);
        Syntax.Add(report);
        Syntax.Add(noReport);
        Syntax.Add(noTrain);
        asOf = new AsOfFlag(Syntax);
        loadFlags = new LoadFlags(Syntax);
        fetchFlags = new FetchFlags(Syntax);
    }

    public override bool Run(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        var request = new RunRequest
        {
            Paths = parsed.GetValue(paths) ?? [],
            Load = loadFlags.Read(parsed),
            Report = parsed.GetValue(noReport) ? null : new ReportFile(parsed.GetRequiredValue(report)),
            Trains = !parsed.GetValue(noTrain),
            AsOf = asOf.Read(invocation),
            Fetch = ReadFetchSettings(invocation),
        };
        return invocation.Runner.RunAll(request);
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
