using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Pipeline;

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

    /// <summary>The path of a DuckDB file, or a connection string.</summary>
    public string Target { get; init; } = Common.TargetOf(Parsed);

    public string? ProjectFolder => Parsed.GetValue(Common.Project);

    /// <summary>For commands that open the warehouse themselves, mostly to read it.</summary>
    public WarehouseOpener Opener =>
        new(Target, ProjectFolder, resources, Terminal.Feedback, Cancellation)
        {
            LockWait = Parsed.GetValue(Common.Wait) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            NeedsProjectFolder = CommandName is "run" or "load" or "check" or "train" or "score" or "report",
            ReadsAnswers = CommandName is "check" or "export" or "query" or "profile" or "train" or "score",
        };

    /// <summary>For commands that run steps. Each step's result is printed as it ends.</summary>
    public PipelineRunner Runner => new(Opener, new StepPrinter(Terminal, CommandName));

    private string CommandName => Parsed.CommandResult.Command.Name;
}
