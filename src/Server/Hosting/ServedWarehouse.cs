using Warehouse.Database;
using Warehouse.Pipeline;

namespace Warehouse.Server.Hosting;

/// <summary>The warehouse, held open for as long as the server runs, and shared by its readers.</summary>
internal sealed class ServedWarehouse : IDisposable
{
    private const int MostReads = 8;

    private readonly SemaphoreSlim turns = new(MostReads);
    private long dataVersion = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <param name="willWrite">Whether runs in this process will write to it.</param>
    public ServedWarehouse(WarehouseOpener opener, bool willWrite)
    {
        var isFile = !Engines.IsConnectionString(opener.Target);
        Workspace = opener.WorkspaceOn(opener.Hold(isReadOnly: !(isFile && willWrite)));
    }

    public Workspace Workspace { get; }

    public long DataVersion => Interlocked.Read(ref dataVersion);

    public void NoteChange() => Interlocked.Increment(ref dataVersion);

    public async Task<T> Read<T>(Func<Workspace, ISession, T> work, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            // A thread from the pool would be missed by the requests, and by a run that fills the pool.
            return await Task.Factory.StartNew(
                () => ReadNow(work, cancellation),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose()
    {
        Workspace.Engine.Dispose();
        turns.Dispose();
    }

    private T ReadNow<T>(Func<Workspace, ISession, T> work, CancellationToken cancellation)
    {
        using var engine = new ReadersEngine(Workspace.Engine, cancellation);
        using var session = engine.Connect();
        return work(Workspace with { Engine = engine, Cancellation = cancellation }, session);
    }
}
