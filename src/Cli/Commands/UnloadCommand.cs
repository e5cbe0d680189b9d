using System.CommandLine;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse unload`: removes one load's rows from staging.</summary>
internal sealed class UnloadCommand : ToolCommand
{
    private readonly Argument<int> loadId = new("LOAD_ID") { Description = "From answers.loads." };

    public UnloadCommand()
        : base(
            "unload",
            "Takes a load out, until `load` names its file. The next transform takes its rows out of the answers.",
            example: "warehouse unload 12"
        )
    {
        Syntax.Add(loadId);
    }

    public override bool Run(Invocation invocation) => invocation.Runner.Unload(invocation.Parsed.GetValue(loadId));
}
