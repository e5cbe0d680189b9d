using Warehouse.Database;
using Warehouse.Transformer;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Pipeline.Planning;

/// <summary>Reads what is still to be deployed and transformed in a warehouse. It checks no script.</summary>
internal static class PendingWork
{
    private const string Loads = """
        SELECT load_id, source, file_name FROM meta.file_load
        WHERE status = 'loaded'
            AND NOT EXISTS (SELECT 1 FROM meta.transform_load AS taken WHERE taken.load_id = file_load.load_id)
        ORDER BY load_id;
        """;

    public static RunPlan Read(Workspace workspace)
    {
        var deployment = new Deployer(workspace).Plan();
        var plan = new RunPlan
        {
            Migrations = deployment.Migrations,
            Created = deployment.Created,
            Dropped = deployment.Dropped,
            Settings = deployment.Settings,
            Rebuilt = deployment.Rebuilt,
        };
        using var session = workspace.Engine.Exists ? workspace.Engine.Connect() : null;
        var deployed = session is null ? [] : DeployedTransform.ReadAll(session);
        if (session is null || deployed.Count == 0)
        {
            return plan;
        }

        var wanted = deployment.Altered.Count == 0 ? [] : Transform.ParseAll(workspace.Definitions.In("transforms"));
        var checksums = wanted.Keys.Select(transform => transform.Checksum).ToHashSet();
        var unedited = deployed.Where(entry => checksums.Contains(entry.Transform.Checksum));
        var behind = WarehouseState
            .Read(session, isFull: false)
            .Procedures.Where(procedure => procedure.IsBehind && !plan.Dropped.Contains(procedure.Name))
            .ToList();
        var rebuilt = plan
            .Rebuilt.Union(behind.Where(state => state.NeedsRebuild).Select(state => state.Name))
            .ToList();
        var missing = behind.SelectMany(procedure => procedure.Missing).Select(load => load.LoadId).ToHashSet();
        return plan with
        {
            Altered = [.. deployment.Altered.Except(unedited.Select(entry => entry.Transform.Name.ToString()))],
            Rebuilt = rebuilt,
            Updated = [.. behind.Select(procedure => procedure.Name).Except(rebuilt)],
            WaitingLoads = session.Query<WaitingLoad>(Loads).FindAll(load => missing.Contains(load.LoadId)),
        };
    }
}
