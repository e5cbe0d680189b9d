using Warehouse.Database;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse diff`.</summary>
internal sealed class DiffCommand : ToolCommand
{
    public DiffCommand()
        : base(
            "diff",
            "Compares a table or view with its copy in another warehouse.",
            example: "warehouse diff answers.loads --against prod.duckdb"
        ) { }

    public override bool Run(Invocation invocation) => throw new UsageException("This command is not built yet.");
}
