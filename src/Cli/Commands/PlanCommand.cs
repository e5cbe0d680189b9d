using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Pipeline.Planning;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse plan`: checks a project's files, and lists what the next run would do with them.</summary>
internal sealed class PlanCommand : ToolCommand
{
    private readonly Option<bool> diff = new("--diff")
    {
        Description = "Build the change in a scratch copy, and show the rows and totals that would differ.",
    };

    public PlanCommand()
        : base(
            "plan",
            "Shows what the next run would change and rebuild, and changes nothing.",
            example: "warehouse plan --project kiosk --diff"
        )
    {
        Syntax.Add(diff);
    }

    public override bool Run(Invocation invocation)
    {
        var buildsAside = invocation.Parsed.GetValue(diff);
        var opener = invocation.Opener with { NeedsProjectFolder = true };
        var plan = opener.Open(isReadOnly: true, workspace => new Planner(workspace).Plan(buildsAside));

        var terminal = invocation.Terminal;
        terminal.Result("plan", plan, PlanText.Of(plan), isAskedFor: true);
        foreach (var limit in plan.Unchecked)
        {
            terminal.Feedback.Warn($"{limit.Message} The server may take it. What depends on it was not checked.");
        }

        var isSound = terminal.Errors(plan.Mistakes.Select(mistake => mistake.Message));
        if (isSound && buildsAside && plan.Differences is null)
        {
            terminal.Error("The change could not be built on the embedded engine, so no rows were compared.");
            return false;
        }

        return isSound;
    }
}
