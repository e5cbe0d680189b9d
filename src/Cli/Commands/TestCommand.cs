using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Trainer.Models;
using Warehouse.Transformer.UnitTests;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse test`: runs the project's unit tests on a scratch database, and opens no warehouse.</summary>
internal sealed class TestCommand : ToolCommand
{
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "Tests, folders of tests, or the views and procedures that they are of. Default: all of them.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public TestCommand()
        : base("test", "Runs the project's unit tests.", example: "warehouse test --project kiosk")
    {
        Syntax.Add(names);
    }

    public override bool Run(Invocation invocation)
    {
        var opener = invocation.Opener;
        var tests = UnitTestFiles.Choose(opener.Definitions, invocation.Parsed.GetValue(names) ?? [], opener.Feedback);
        var runner = new UnitTestRunner(opener.Definitions, opener.Resources, opener.Feedback, opener.Cancellation)
        {
            ModelNamed = name => Outline(ModelFiles.Read(ModelFiles.Find(opener.Definitions, name))),
        };

        var results = runner.Run(tests);

        var isPassed = results.TrueForAll(result => result.IsPassed);
        invocation.Terminal.Result("test", results, UnitTestText.Of(results), isAskedFor: !isPassed);
        return isPassed;
    }

    private static ModelOutline Outline(ModelDefinition model)
    {
        var features = model.AllFeatures().Select(feature => feature.Name);
        var inputs = features.Concat(model.Baselines.SelectMany(baseline => baseline.Columns).OfType<string>());
        return new(model.ViewName, model.Time, model.Entity, model.Target, model.Horizon, [.. inputs]);
    }
}
