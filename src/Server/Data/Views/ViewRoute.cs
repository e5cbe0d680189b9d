using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Exporter;
using Warehouse.Server.Data.Limits;
using Warehouse.Transformer;

namespace Warehouse.Server.Data.Views;

/// <summary>GET /api/views/SCHEMA.NAME.FORMAT. Rows are sent as they are read.</summary>
internal sealed class ViewRoute(LimitedReads reads)
{
    public Task Answer(HttpContext http, string file)
    {
        var format = ResultFormat.Named(Path.GetExtension(file).TrimStart('.'))
            ?? throw NotFound($"{file.Quoted()} does not end in .csv, .json or .parquet.");
        var name = ObjectName.Parse(file[..file.LastIndexOf('.')]);

        // Only a sort holds the rows. A long plain download must not be stopped for the memory of a run beside it.
        var isSorted = http.Request.Query.ContainsKey("order");
        return reads.Run(
            (session, stop) => Send(http, session, name, format, stop.Token),
            watchesMemory: isSorted,
            http.RequestAborted
        );
    }

    private static void Send(
        HttpContext http,
        ISession session,
        ObjectName name,
        ResultFormat format,
        CancellationToken cancellation
    )
    {
        var query = new ViewQuery(name, ColumnsOf(session, name), http.Request.Query);

        // An export reads a very wide decimal as text, which in JSON would no longer be a number.
        var select = query.Select(format == ResultFormat.Json ? ExportQuery.Qualified : ExportQuery.ValueOf);
        using var reader = session.Read(select, query.Parameters);

        // A write that waits for a slow client ends only with the connection.
        using var unblock = cancellation.Register(() => AbortIfStarted(http));
        try
        {
            var rows = new RowCursor(reader, keyColumn: null, cancellation);
            SetHeaders(http.Response, name, format);
            format.Write(http.Response.Body, query.Columns(), rows.TakeRun());
        }
        catch
        {
            reader.Abandon();
            throw;
        }
    }

    private static IReadOnlyList<Column> ColumnsOf(ISession session, ObjectName name)
    {
        if (ViewList.Includes(name) && session.Describe(name) is { } columns)
        {
            return columns;
        }

        var suggestion = ObjectSuggestion.For(name.ToString(), Catalogue.Tables(session).FindAll(ViewList.Includes));
        var hint = suggestion.Length > 0 ? suggestion : " /api/views lists them.";
        throw NotFound($"There is no table or view {name.ToString().Quoted()} in answers or core.{hint}");
    }

    private static void SetHeaders(HttpResponse response, ObjectName name, ResultFormat format)
    {
        response.ContentType = format.ContentType;
        if (format != ResultFormat.Json)
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName($"{name}.{format.Name}");
            response.Headers.ContentDisposition = disposition.ToString();
        }
    }

    private static void AbortIfStarted(HttpContext http)
    {
        if (http.Response.HasStarted)
        {
            http.Abort();
        }
    }

    private static BadHttpRequestException NotFound(string message) => new(message, StatusCodes.Status404NotFound);
}
