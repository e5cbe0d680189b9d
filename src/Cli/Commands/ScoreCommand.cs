using System.CommandLine;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse score`: writes predictions from the current models.</summary>
internal sealed class ScoreCommand : ToolCommand
{
    private readonly Argument<string[]> models = new("MODEL")
    {
        Description = "Default: every current model.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly AsOfFlag asOf;

    public ScoreCommand()
        : base(
            "score",
            "Writes the current models' predictions to ml.prediction, and compares earlier ones with what has arrived.",
            example: "warehouse score --as-of 2024-06-03"
        )
    {
        Syntax.Add(models);
        asOf = new AsOfFlag(Syntax);
    }

    public override bool Run(Invocation invocation) =>
        invocation.Runner.Score(invocation.Parsed.GetValue(models) ?? [], asOf.Read(invocation));
}
