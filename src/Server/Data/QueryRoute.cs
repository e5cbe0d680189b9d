using System.Data.Common;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Warehouse.Database;
using Warehouse.Dialect.Scripts;
using Warehouse.Exporter;
using Warehouse.Pipeline;
using Warehouse.Server.Data.Limits;

namespace Warehouse.Server.Data;

/// <summary>
/// POST /api/query. The result is gathered before any of it is sent, so that the status and the headers can tell of a
/// failure or a cut, and a slow client holds no session.
/// </summary>
internal sealed class QueryRoute(LimitedReads reads, int mostRows)
{
    public const string CutHeader = "Warehouse-Is-Cut";

    private const int BytesBeforeUsingDisk = 1 << 20;

    // Babelfish goes on sending the rows that were given up, until its session is cancelled.
    private static readonly TimeSpan TimeToAbandon = TimeSpan.FromSeconds(2);

    public async Task Answer(HttpContext http)
    {
        var request = await QueryRequest.Read(http, mostRows);
        await using var result = new FileBufferingWriteStream(BytesBeforeUsingDisk);
        var isCut = false;
        await reads.Run(
            (session, stop) => isCut = Gather(session, request, result, stop),
            watchesMemory: true,
            http.RequestAborted
        );
        if (isCut && !request.TakesCut)
        {
            throw new UsageException(
                $"The result has more than {Words.Count(mostRows, "row")}, which is the limit. Narrow the query, "
                    + $"add ?limit={mostRows} to take the first rows, or have `serve` given a higher --query-rows."
            );
        }

        http.Response.ContentType = (request.Format ?? ResultFormat.Json).ContentType;
        http.Response.ContentLength = result.Length;
        http.Response.Headers[CutHeader] = isCut ? "true" : "false";
        await result.DrainBufferAsync(http.Response.Body, http.RequestAborted);
    }

    /// <summary>Returns whether rows were left out.</summary>
    private bool Gather(ISession session, QueryRequest request, Stream result, CancellationTokenSource stop)
    {
        var named = ReadOnlyGuard.Check(request.Sql);
        if (ScriptBatch.Split(request.Sql) is not [{ Selects: 1 } batch])
        {
            throw new UsageException("Give one SELECT that returns rows, with any DECLARE and SET that it needs.");
        }

        named.CheckAgainst(session);
        using var reader = session.Read(batch.Script);
        var hasRowsLeft = true;
        try
        {
            var columns = ResultColumns.Of(reader);
            var cursor = new RowCursor(reader, keyColumn: null, stop.Token);
            var rows = FirstRows(cursor, request.Rows, result);
            if (request.Format is { } format)
            {
                format.Write(result, columns, rows);
            }
            else
            {
                GridJson.Write(result, columns, rows, () => cursor.HasRow);
            }

            hasRowsLeft = cursor.HasRow;
            return hasRowsLeft;
        }
        finally
        {
            if (hasRowsLeft)
            {
                reader.Abandon();
                stop.CancelAfter(TimeToAbandon);
            }
        }
    }

    /// <summary>Leaves the cursor at the first row beyond the limit, if there is one.</summary>
    private IEnumerable<DbDataReader> FirstRows(RowCursor cursor, int limit, Stream result)
    {
        foreach (var row in cursor.TakeRun().TakeWhile(_ => cursor.RowsTaken <= limit))
        {
            if (result.Length > reads.MemoryBytes)
            {
                throw new UsageException("The result is larger than --query-memory. Ask for fewer columns or rows.");
            }

            yield return row;
        }
    }
}
