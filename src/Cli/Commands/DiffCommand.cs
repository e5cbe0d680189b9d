using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Pipeline.Comparing;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse diff`: compares a table or view in two warehouses, and fails if it differs.</summary>
internal sealed class DiffCommand : ToolCommand
{
    private readonly Argument<string> name = new("OBJECT") { Description = "A table or view, as schema.name." };
    private readonly Option<string> against = new("--against")
    {
        HelpName = "OTHER_DB",
        Description = "The other warehouse: a target of warehouse.json, a DuckDB file or a connection string.",
        Required = true,
    };
    private readonly Option<string[]> keys = new("--key")
    {
        HelpName = "COLUMN",
        Description = "A column that identifies a row, so that changed rows are shown as such. It may be repeated.",
    };
    private readonly Option<string[]> ignored = new("--ignore")
    {
        HelpName = "COLUMN",
        Description = "A column to leave out, such as load_id. It may be repeated.",
    };

    public DiffCommand()
        : base(
            "diff",
            "Compares a table or view with its copy in another warehouse.",
            example: "warehouse diff answers.loads --against prod.duckdb"
        )
    {
        Syntax.Add(name);
        Syntax.Add(against);
        Syntax.Add(keys);
        Syntax.Add(ignored);
    }

    public override bool Run(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        var otherOpener = invocation.Opener with
        {
            Target = invocation.ResolveTarget(parsed.GetRequiredValue(against)),
        };
        var difference = invocation.Opener.Open(isReadOnly: true, here =>
            otherOpener.Open(isReadOnly: true, there =>
                new WarehouseDiff(here, there.Engine).Run(
                    parsed.GetRequiredValue(name),
                    parsed.GetValue(ignored) ?? [],
                    parsed.GetValue(keys) ?? []
                )
            )
        );
        var lines = new DifferenceText("there", "here").Of(difference);
        invocation.Terminal.Result("diff", difference, lines, isAskedFor: true);
        return difference.IsSame;
    }
}
