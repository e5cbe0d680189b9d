using Warehouse.Database;
using Warehouse.Database.Embedded;

namespace Warehouse.Server.Data.Limits;

/// <summary>
/// Stops a query once memory has grown by its limit since it began. DuckDB keeps no count for one query, and leaves
/// long texts and lists out of its total, so both that total and the whole process are watched.
/// </summary>
internal sealed class MemoryWatch : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly ManualResetEventSlim finished = new();
    private readonly EmbeddedSession? gauge;
    private readonly Thread watcher;

    /// <param name="engine">The embedded engine, or null where the query runs on a server.</param>
    public MemoryWatch(IEngine? engine, long mostGrowth, Action stop)
    {
        gauge = engine?.Connect(isCancellable: false) as EmbeddedSession;
        var start = Measure();

        // A timer would wait for the thread pool, which a run may fill.
        watcher = new Thread(() => Watch(start, mostGrowth, stop)) { IsBackground = true };
        watcher.Start();
    }

    public void Dispose()
    {
        finished.Set();
        watcher.Join();
        finished.Dispose();
        gauge?.Dispose();
    }

    private void Watch(Usage start, long mostGrowth, Action stop)
    {
        while (!finished.Wait(Interval))
        {
            if (HasOutgrown(start, mostGrowth))
            {
                stop();
                return;
            }
        }
    }

    private bool HasOutgrown(Usage start, long mostGrowth)
    {
        try
        {
            var now = Measure();
            return Math.Max(now.Process - start.Process, now.Engine - start.Engine) > mostGrowth;
        }
        catch (EngineException)
        {
            // The engine has too little memory left even to count it.
            return true;
        }
    }

    private Usage Measure()
    {
        var engine = gauge?.MeasureMemory() ?? new(Cached: 0, Working: 0);
        return new(Environment.WorkingSet - engine.Cached, engine.Working);
    }

    private sealed record Usage(long Process, long Engine);
}
