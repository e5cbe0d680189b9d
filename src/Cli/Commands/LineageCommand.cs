using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Pipeline.Lineage;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse lineage`: prints what an object or column comes from, and what is built on it.</summary>
internal sealed class LineageCommand : ToolCommand
{
    private readonly Argument<string> name = new("OBJECT")
    {
        Description = "A table, view or procedure as schema.name, or a column as schema.name.column.",
    };

    public LineageCommand()
        : base(
            "lineage",
            "Shows what a table, view or column comes from, and what is built on it.",
            example: "warehouse lineage answers.loads"
        )
    {
        Syntax.Add(name);
    }

    public override bool Run(Invocation invocation)
    {
        var finder = new LineageFinder(invocation.Opener.Definitions, invocation.Terminal.Feedback);
        var lineage = finder.Find(invocation.Parsed.GetRequiredValue(name));
        invocation.Terminal.Result("lineage", lineage, LineageText.Of(lineage), isAskedFor: true);
        return true;
    }
}
