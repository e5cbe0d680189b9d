using System.Data.Common;
using Microsoft.AspNetCore.Http;
using Warehouse.Database;

namespace Warehouse.Server.Hosting;

/// <summary>
/// Notices that another process has written to a warehouse on a server, from the record of its steps. It looks only
/// when a request comes, so that a database which pauses when idle can do so.
/// </summary>
internal sealed class OtherWriters(ServedWarehouse warehouse)
{
    private const long LookEveryMilliseconds = 2000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private long nextLookAt;
    private string? seen;

    public async Task Handle(HttpContext http, RequestDelegate next)
    {
        var now = Environment.TickCount64;
        var due = Interlocked.Read(ref nextLookAt);
        if (now >= due && Interlocked.CompareExchange(ref nextLookAt, now + LookEveryMilliseconds, due) == due)
        {
            var state = await ReadState();
            if (Interlocked.Exchange(ref seen, state) != state)
            {
                warehouse.NoteChange();
            }
        }

        await next(http);
    }

    private async Task<string?> ReadState()
    {
        using var timeout = new CancellationTokenSource(Patience);
        try
        {
            return await warehouse.ReadUrgently(
                (_, session) =>
                    session.Scalar<string>(
                        "SELECT CONCAT(MAX(run_id), ' ', COUNT(*), ' ', COUNT(seconds)) FROM meta.run"
                    ),
                timeout.Token
            );
        }
        catch (Exception error) when (error is WarehouseException or DbException or OperationCanceledException)
        {
            // An analyst's login may not read the record. The data then counts as new each minute.
            return $"minute {DateTime.UtcNow.Ticks / TimeSpan.TicksPerMinute}";
        }
    }
}
