namespace Warehouse.Cli.Commands;

/// <summary>`warehouse run`: runs every step, from the download to the report.</summary>
internal sealed class RunCommand : ToolCommand
{
    private readonly RunFlags flags;

    public RunCommand()
        : base(
            "run",
            "Migrates, loads, transforms, checks, trains, scores and reports, skipping what is up to date.",
            example: "warehouse run downloads/"
        )
    {
        flags = new RunFlags(Syntax);
    }

    public override bool Run(Invocation invocation)
    {
        var request = flags.Read(invocation);
        var monitor = invocation.NewMonitor();
        return monitor.Watch(() => invocation.Runner.RunAll(request, monitor));
    }
}
