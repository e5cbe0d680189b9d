using DuckDB.NET.Data;

namespace Warehouse.Database.Embedded;

/// <summary>
/// Interrupts a cancelled connection until its work ends. DuckDB forgets an interruption when a statement starts, so a
/// single one that comes just before would leave the statement running for as long as it likes.
/// </summary>
internal sealed class RepeatedInterrupt : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly DuckDBCommand command;
    private readonly Timer timer;
    private readonly CancellationTokenRegistration start;

    public RepeatedInterrupt(DuckDBConnection connection, CancellationToken cancellation)
    {
        command = connection.CreateCommand();
        timer = new Timer(_ => command.Cancel());
        start = cancellation.Register(() => timer.Change(Interval, Interval));
    }

    public void Dispose()
    {
        start.Dispose();

        // This waits for an interruption that is under way, which must not meet a closed connection.
        timer.DisposeAsync().AsTask().Wait();
        command.Dispose();
    }
}
