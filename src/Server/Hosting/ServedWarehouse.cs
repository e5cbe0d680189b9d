using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Pipeline;

namespace Warehouse.Server.Hosting;

/// <summary>
/// The warehouse, held open for as long as the server runs, and shared by its readers. A run opens it again for
/// itself: on a server that takes the writer's lock, and an embedded file is one DuckDB instance for the whole process.
/// </summary>
internal sealed class ServedWarehouse : IDisposable
{
    private const int MostReads = 8;
    private const int MostUrgentReads = 2;

    private readonly SemaphoreSlim turns = new(MostReads);
    private readonly SemaphoreSlim urgentTurns = new(MostUrgentReads);
    private readonly CancellationTokenSource closing = new();

    // It starts from the clock, so that a client's copy from before a restart is not taken for current.
    private long dataVersion = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <param name="willWrite">Whether runs in this process will write to it.</param>
    public ServedWarehouse(WarehouseOpener opener, bool willWrite)
    {
        FilePath = Engines.IsConnectionString(opener.Target) ? null : opener.Target;
        Workspace = opener.WorkspaceOn(opener.Hold(isReadOnly: FilePath is null || !willWrite));
    }

    /// <summary>The embedded file, or null for a warehouse on a server.</summary>
    public string? FilePath { get; }

    public Workspace Workspace { get; private set; }

    public long DataVersion => Interlocked.Read(ref dataVersion);

    /// <summary>Whether a deployment has ever finished, so that there are views to read.</summary>
    public bool HasViews()
    {
        if (!Workspace.Engine.Exists)
        {
            return false;
        }

        using var session = Workspace.Engine.Connect();
        return session.Describe(new("answers", "freshness")) is not null;
    }

    public void NoteChange() => Interlocked.Increment(ref dataVersion);

    /// <summary>Takes the project's files as a run has just deployed them.</summary>
    public void Use(Definitions definitions) => Workspace = Workspace with { Definitions = definitions };

    public Task<T> Read<T>(Func<Workspace, ISession, T> work, CancellationToken cancellation) =>
        ReadInTurn(turns, work, cancellation);

    /// <summary>For small reads that must not wait behind users' queries, such as a health check's.</summary>
    public Task<T> ReadUrgently<T>(Func<Workspace, ISession, T> work, CancellationToken cancellation) =>
        ReadInTurn(urgentTurns, work, cancellation);

    /// <summary>Cancels the reads that are left, and closes the warehouse once they have ended.</summary>
    public void Dispose()
    {
        if (closing.IsCancellationRequested)
        {
            return;
        }

        closing.Cancel();
        TakeAll(turns, MostReads);
        TakeAll(urgentTurns, MostUrgentReads);
        Workspace.Engine.Dispose();
        turns.Dispose();
        urgentTurns.Dispose();
        closing.Dispose();
    }

    private static void TakeAll(SemaphoreSlim queue, int count)
    {
        for (var taken = 0; taken < count; taken++)
        {
            queue.Wait();
        }
    }

    private async Task<T> ReadInTurn<T>(
        SemaphoreSlim queue,
        Func<Workspace, ISession, T> work,
        CancellationToken cancellation
    )
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, closing.Token);
        await queue.WaitAsync(either.Token);
        try
        {
            // A thread from the pool would be missed by the requests, and by a run that fills the pool.
            return await Task.Factory.StartNew(
                () => ReadNow(work, either.Token),
                either.Token,
                TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
                TaskScheduler.Default
            );
        }
        finally
        {
            queue.Release();
        }
    }

    private T ReadNow<T>(Func<Workspace, ISession, T> work, CancellationToken cancellation)
    {
        using var engine = new ReadersEngine(Workspace.Engine, cancellation);
        using var session = engine.Connect();
        return work(Workspace with { Engine = engine, Cancellation = cancellation }, session);
    }
}
