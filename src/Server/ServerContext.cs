using Warehouse.Database;
using Warehouse.Server.Data.Limits;
using Warehouse.Server.Hosting;
using Warehouse.Server.Scheduling;

namespace Warehouse.Server;

/// <summary>What every route is given: the way to read the warehouse, and to know when it has changed.</summary>
internal sealed class ServerContext(ServedWarehouse warehouse, RunState runs)
{
    public QueryLimits Limits { get; init; } = new();

    public RunState Runs => runs;

    /// <summary>
    /// For the definitions and the feedback. Do not keep it, because each run reads the project again.
    /// </summary>
    public Workspace Workspace => warehouse.Workspace;

    /// <summary>
    /// Changes whenever a run may have changed anything. Take it before the read whose result is kept.
    /// </summary>
    public long DataVersion => warehouse.DataVersion;

    /// <summary>
    /// Runs the work on a thread and a session of its own, which sees the last committed state. The token cancels that
    /// session and any other that the work opens. Only a few reads run at once, and the others wait their turn, so the
    /// work must not itself wait for another read.
    /// </summary>
    public Task<T> Read<T>(Func<Workspace, ISession, T> work, CancellationToken cancellation) =>
        warehouse.Read(work, cancellation);

    /// <inheritdoc cref="ServedWarehouse.ReadUrgently"/>
    public Task<T> ReadUrgently<T>(Func<Workspace, ISession, T> work, CancellationToken cancellation) =>
        warehouse.ReadUrgently(work, cancellation);
}
