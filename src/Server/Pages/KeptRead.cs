using Warehouse.Database;

namespace Warehouse.Server.Pages;

/// <summary>A read that is slow and the same for every reader. Its result is kept until the data changes.</summary>
internal sealed class KeptRead<T>(ServerContext context, Func<Workspace, ISession, T> read)
{
    private readonly Lock gate = new();
    private Task<T>? kept;
    private long keptVersion;

    public Task<T> Get(CancellationToken cancellation)
    {
        lock (gate)
        {
            var version = context.DataVersion;
            if (kept is null || kept.IsFaulted || kept.IsCanceled || keptVersion != version)
            {
                // Other readers may be waiting for it, so it goes on if the first one leaves.
                kept = context.Read(read, CancellationToken.None);
                keptVersion = version;
            }

            return kept.WaitAsync(cancellation);
        }
    }
}
