using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Running;

namespace Warehouse.Transformer.Deploying;

/// <summary>
/// Applies a deployment and the rebuild that it causes, in one transaction where the engine allows that. An error says
/// what state the warehouse is left in.
/// </summary>
internal sealed class DeployAndTransform(Workspace workspace)
{
    private const string RolledBack =
        "The deployment was rolled back with its rebuild: none of its migrations is applied or recorded, and the "
        + "tables and views are as they were.";
    private const string LeftDeployed =
        "This engine commits a deployment before its rebuild, so the deployment stays, and the tables that it changed "
        + "may be empty. Mend the fault, and run `warehouse transform`.";

    public TransformResult Run(DeploymentPlan plan, TransformOptions options)
    {
        var deployer = new Deployer(workspace);
        var runner = new TransformRunner(workspace);
        if (workspace.Engine.CanDeployAndRebuildTogether)
        {
            return Explained(RolledBack, () => runner.Run(options, deploy: session => deployer.Apply(plan, session)));
        }

        deployer.Apply(plan);
        return Explained(LeftDeployed, () => runner.Run(options));
    }

    private static TransformResult Explained(string outcome, Func<TransformResult> work)
    {
        try
        {
            return work();
        }
        catch (HeldException held)
        {
            throw new HeldException(held.Results, $"{held.Message}\n{outcome}");
        }
        catch (Exception error) when (error is DialectException or (WarehouseException and not UsageException))
        {
            throw new WarehouseException($"{error.Message}\n{outcome}", error);
        }
    }
}
