using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Database.Fabric;
using Warehouse.Transformer.Deploying;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse migrate`: brings the warehouse's schema up to date, or prints what that would do.</summary>
internal sealed class MigrateCommand : ToolCommand
{
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "List what would be done, and change nothing.",
    };
    private readonly Option<bool> script = new("--script")
    {
        Description = "Print what would be done as a script for sqlcmd, and change nothing.",
    };
    private readonly Option<string> target = new("--for")
    {
        HelpName = "fabric",
        Description = "With --script: the whole script for a new Fabric warehouse, made with no connection.",
    };

    public MigrateCommand()
        : base(
            "migrate",
            "Applies migrations, and deploys the settings, views, procedures and functions that have changed.",
            example: "warehouse migrate --script > deploy.sql"
        )
    {
        Syntax.Add(dryRun);
        Syntax.Add(script);
        Syntax.Add(target);
    }

    public override bool Run(Invocation invocation)
    {
        var isScript = invocation.Parsed.GetValue(script);
        if (invocation.Parsed.GetValue(target) is { } engineName)
        {
            if (!isScript || !engineName.Equals("fabric", StringComparison.OrdinalIgnoreCase))
            {
                throw new UsageException(
                    "--for has one use: `warehouse migrate --script --for fabric`. "
                        + "For a database that exists, give --db instead."
                );
            }

            using var fabric = new FabricScripts();
            return PrintScript(invocation.Opener.WorkspaceOn(fabric), invocation.Terminal);
        }

        if (isScript)
        {
            return invocation.Opener.Open(isReadOnly: true, workspace => PrintScript(workspace, invocation.Terminal));
        }

        if (invocation.Parsed.GetValue(dryRun))
        {
            return invocation.Opener.Open(isReadOnly: true, workspace => PrintPlan(workspace, invocation.Terminal));
        }

        return invocation.Runner.Migrate();
    }

    private static bool PrintScript(Workspace workspace, Terminal terminal)
    {
        terminal.TakeOutput().Write(new Deployer(workspace).Script());
        return true;
    }

    private static bool PrintPlan(Workspace workspace, Terminal terminal)
    {
        var plan = new Deployer(workspace).Plan();
        terminal.Result("migrate", plan, DeploymentText.Planned(plan), isAskedFor: true);
        return true;
    }
}
