using Warehouse.Database;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse lineage`.</summary>
internal sealed class LineageCommand : ToolCommand
{
    public LineageCommand()
        : base(
            "lineage",
            "Shows what a table, view or column comes from, and what is built on it.",
            example: "warehouse lineage answers.loads"
        ) { }

    public override bool Run(Invocation invocation) => throw new UsageException("This command is not built yet.");
}
