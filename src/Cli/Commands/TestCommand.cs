using Warehouse.Database;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse test`.</summary>
internal sealed class TestCommand : ToolCommand
{
    public TestCommand()
        : base("test", "Runs the project's unit tests.", example: "warehouse test --project kiosk") { }

    public override bool Run(Invocation invocation) => throw new UsageException("This command is not built yet.");
}
