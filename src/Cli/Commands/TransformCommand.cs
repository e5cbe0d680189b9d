using System.CommandLine;
using Warehouse.Database;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse transform`: builds core from the rows in staging.</summary>
internal sealed class TransformCommand : ToolCommand
{
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "Only this procedure, table or view, and what is stale behind it. NAME+ adds what stands on it.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<bool> full = new("--full")
    {
        Description = "Rebuild everything, or what is named, from staging.",
    };
    private readonly Option<bool> verify = new("--verify")
    {
        Description = "Compare what is stored with a rebuild, and change nothing.",
    };

    public TransformCommand()
        : base("transform", "Brings core up to date with the loads.", example: "warehouse transform --full")
    {
        Syntax.Add(names);
        Syntax.Add(full);
        Syntax.Add(verify);
    }

    public override bool Run(Invocation invocation)
    {
        var selection = invocation.Parsed.GetValue(names) ?? [];
        var isFull = invocation.Parsed.GetValue(full);
        if (!invocation.Parsed.GetValue(verify))
        {
            return invocation.Runner.Transform(new() { IsFull = isFull, Names = selection });
        }

        return isFull
            ? throw new UsageException("--verify changes nothing, and --full rebuilds. Give one of them.")
            : RebuildVerification.Run(invocation, selection);
    }
}
