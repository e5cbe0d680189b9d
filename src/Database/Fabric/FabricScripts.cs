using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Dialect.Scripts.Fabric;

namespace Warehouse.Database.Fabric;

/// <summary>
/// Rewrites deployment scripts for Fabric Warehouse. By itself it acts as an empty warehouse that nothing can connect
/// to, which is enough to print a whole deployment. <see cref="FabricEngine"/> adds the connection.
/// </summary>
internal class FabricScripts : IEngine
{
    /// <summary>A T-SQL condition that is true if the warehouse's collation ignores case.</summary>
    public const string IgnoresCase = "'a' = 'A'";

    public const string HowToCreate =
        "in the settings of the workspace, under Data Warehouse, "
        + $"choose the case-insensitive collation {FabricTypes.CaseInsensitive}, and then create a warehouse.";

    public const string CaseSensitive =
        "is case-sensitive, and the transforms compare text without regard to case. "
        + $"A collation cannot be changed, so a new warehouse is needed: {HowToCreate}";

    public virtual string Description => "a new Fabric warehouse";

    public virtual bool Exists => false;

    public virtual ISession Connect(bool isCancellable = true) =>
        throw new InvalidOperationException("There is no warehouse to connect to.");

    public virtual ISession ConnectUntil(CancellationToken cancellation) => Connect();

    /// <summary>
    /// What Fabric would refuse is refused here, with its file and line, before any of these scripts runs.
    /// </summary>
    public IReadOnlyList<SqlScript> Adapt(IReadOnlyList<SqlScript> scripts)
    {
        List<SqlScript> adapted = [.. scripts.Concat(WritersGrants(scripts)).Select(FabricRewrite.Of)];
        adapted.ForEach(FabricLimits.Check);
        return adapted;
    }

    public virtual void Dispose() { }

    /// <summary>On Fabric, a role that may insert must also be able to take the lease and run COPY INTO.</summary>
    private static IEnumerable<SqlScript> WritersGrants(IReadOnlyList<SqlScript> scripts)
    {
        var roles = scripts.SelectMany(ScriptEdits.GrantedInsert).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        if (roles.Count == 0)
        {
            return [];
        }

        var writers = string.Join(", ", roles.Select(ObjectName.Quote));
        var grants =
            $"GRANT SELECT, UPDATE ON {RunLease.Table} TO {writers};\n"
            + $"GRANT ADMINISTER DATABASE BULK OPERATIONS TO {writers};";
        return [RunLease.Creation, new(RunLease.Table, grants)];
    }
}
