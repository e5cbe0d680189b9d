using Warehouse.Database;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse plan`.</summary>
internal sealed class PlanCommand : ToolCommand
{
    public PlanCommand()
        : base(
            "plan",
            "Shows what the next run would change and rebuild, and changes nothing.",
            example: "warehouse plan --project kiosk --diff"
        ) { }

    public override bool Run(Invocation invocation) => throw new UsageException("This command is not built yet.");
}
