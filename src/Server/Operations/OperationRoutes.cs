using System.Data.Common;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Pipeline.Monitoring;
using Warehouse.Server.Hosting;

namespace Warehouse.Server.Operations;

/// <summary>What an operator's tools ask for. None of it waits behind users' queries.</summary>
internal static class OperationRoutes
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    public static void Map(WebApplication app, ServerContext context)
    {
        app.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], http => Health(http, context));
        app.MapGet("/metrics", http => WriteMetrics(http, context));
        app.MapGet("/api/status", http => Status(http, context));
    }

    /// <summary>A failed run leaves the server healthy, since restarting it would mend nothing.</summary>
    private static async Task Health(HttpContext http, ServerContext context)
    {
        if (await TryRead(http, context, session => session.Scalar<string>("SELECT 'ok'")) is { } answer)
        {
            http.Response.ContentType = "text/plain";
            await http.Response.WriteAsync(answer, http.RequestAborted);
            return;
        }

        await ErrorResponses.Write(http, StatusCodes.Status503ServiceUnavailable, "The database does not answer.");
    }

    private static async Task WriteMetrics(HttpContext http, ServerContext context)
    {
        var stored = await TryRead(http, context, StoredMetrics.Read);
        http.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        await http.Response.WriteAsync(Metrics.Text(stored, context.Runs.Now, DateTime.UtcNow), http.RequestAborted);
    }

    private static async Task Status(HttpContext http, ServerContext context)
    {
        // The moment comes first, so that a run which shows as ended also shows its outcome.
        var now = context.Runs.Now;
        var last = now.Unrecorded ?? await TryRead(http, context, session => RunOutcome.Newest(session));
        var status = new
        {
            is_running = now.StartedAtUtc is not null,
            started_at_utc = now.StartedAtUtc,
            step = now.Step,
            done = now.Progress?.Done,
            total = now.Progress?.Total,
            unit = now.Progress?.Unit,
            next_run_at_utc = now.NextRunAtUtc,
            data_version = context.DataVersion,
            last_run = last is null
                ? null
                : new
                {
                    finished_at_utc = last.FinishedAtUtc,
                    is_success = last.IsSuccess,
                    message = last.Message,
                },
        };
        await http.Response.WriteAsJsonAsync(status, http.RequestAborted);
    }

    /// <summary>Null where the database fails or is too slow, which is just when an operator needs an answer.</summary>
    private static async Task<T?> TryRead<T>(HttpContext http, ServerContext context, Func<ISession, T?> read)
        where T : class
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        timeout.CancelAfter(Patience);
        try
        {
            return await context.ReadUrgently((_, session) => read(session), timeout.Token).WaitAsync(timeout.Token);
        }
        catch (Exception error)
            when (error is WarehouseException or DialectException or DbException or OperationCanceledException)
        {
            return null;
        }
    }
}
