using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Pipeline;
using Warehouse.Pipeline.Configuration;
using Warehouse.Pipeline.Monitoring;

namespace Warehouse.Cli;

/// <summary>One run of a command: its arguments, where it prints, and the warehouse that it works on.</summary>
internal sealed record Invocation(
    ParseResult Parsed,
    CommonOptions Common,
    Terminal Terminal,
    CancellationToken Cancellation
)
{
    private readonly Resources resources = Common.ResourcesOf(Parsed);
    private readonly WarehouseChoice choice = new(Parsed, Common, Terminal.Feedback);

    /// <summary>The path of a DuckDB file, or a connection string, which may hold a secret.</summary>
    public string Target
    {
        get => field ?? choice.Db;
        init;
    }

    /// <summary>The database that --db or --target names, or null where neither is given.</summary>
    public string? GivenTarget => choice.GivenDb;

    /// <summary>The folder of --project, else the project that warehouse.json names, else null.</summary>
    public string? ProjectFolder => choice.ProjectFolder;

    public WarehouseFile? SettingsFile => choice.SettingsFile;

    /// <summary>For commands that open the warehouse themselves, mostly to read it.</summary>
    public WarehouseOpener Opener =>
        new(Target, ProjectFolder, resources, Terminal.Feedback, Cancellation)
        {
            LockWait = Parsed.GetValue(Common.Wait) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            NeedsProjectFolder = CommandName is "run" or "serve" or "load" or "check" or "train" or "score" or "report",
            MayReadThroughServer = CommandName is "query" or "status" or "export",
            ReadsAnswers = CommandName is "check" or "export" or "query" or "profile" or "train" or "score",
        };

    /// <summary>For commands that run steps. Each step's result is printed as it ends.</summary>
    public PipelineRunner Runner => new(Opener, new StepPrinter(Terminal, CommandName));

    private string CommandName => Parsed.CommandResult.Command.Name;

    /// <summary>For full runs. It records their outcomes, and calls the webhook if one is set.</summary>
    public RunMonitor NewMonitor() =>
        new(Opener, Webhook.Find(() => SettingsFile, Environment.GetEnvironmentVariable, Terminal.Feedback));

    /// <summary>The same command on the same warehouse, with warehouse.json as it stands now.</summary>
    public Invocation WithFilesReadAgain() => new(Parsed, Common, Terminal, Cancellation) { Target = Target };

    /// <summary>The database of a target in warehouse.json. A path or a connection string stands for itself.</summary>
    public string ResolveTarget(string nameOrDb) => choice.Resolve(nameOrDb);
}
