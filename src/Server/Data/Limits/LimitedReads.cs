using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.Embedded;

namespace Warehouse.Server.Data.Limits;

/// <summary>Runs one kind of request, a few at a time, and stops one that takes too much time or memory.</summary>
/// <param name="timeFlag">The option of `serve` that sets the time.</param>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore holds nothing until its wait handle is used.")]
internal sealed class LimitedReads(ServerContext context, TimeSpan time, string timeFlag, long memoryBytes)
{
    // Queries and downloads together leave some of the server's sessions to the pages and the health check.
    private const int MostAtOnce = 3;
    private const int Megabyte = 1 << 20;

    private readonly SemaphoreSlim turns = new(MostAtOnce);

    public long MemoryBytes => memoryBytes;

    /// <summary>The work can change nothing. It is given the source that cancels its session.</summary>
    public async Task Run(Action<ISession, CancellationTokenSource> work, bool watchesMemory, CancellationToken client)
    {
        await turns.WaitAsync(client);
        using var clock = new CancellationTokenSource();
        using var memory = new CancellationTokenSource();
        using var any = CancellationTokenSource.CreateLinkedTokenSource(client, clock.Token, memory.Token);
        try
        {
            await context.Read(Limited, any.Token);
        }
        catch (Exception) when (memory.IsCancellationRequested)
        {
            throw Stopped($"{memoryBytes / Megabyte} MB of memory", "--query-memory");
        }
        catch (Exception) when (clock.IsCancellationRequested)
        {
            throw Stopped($"{time.TotalSeconds.ToString(CultureInfo.InvariantCulture)} s", timeFlag);
        }
        finally
        {
            turns.Release();
        }

        bool Limited(Workspace workspace, ISession session)
        {
            clock.CancelAfter(time);
            var embedded = session is EmbeddedSession ? workspace.Engine : null;
            using var watch = watchesMemory ? new MemoryWatch(embedded, memoryBytes, memory.Cancel) : null;
            session.WithoutChanges(() => work(session, any));
            return true;
        }
    }

    private static UsageException Stopped(string limit, string flag) =>
        new($"The query was stopped at its limit of {limit}. Ask for less, or have `serve` given a higher {flag}.");
}
