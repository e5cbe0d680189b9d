using System.Data.Common;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using Warehouse.Database;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Database.Relay;
using Warehouse.Dialect;
using Warehouse.Server.Data;

namespace Warehouse.Server.Hosting;

/// <summary>
/// Answers <see cref="RelayEngine"/>, for the commands of the file's owner. They only read, as every query here does,
/// but have no limit on rows or time, just as when they open the file themselves.
/// </summary>
internal static class RelayRoutes
{
    private const int BufferBytes = 64 * 1024;

    private delegate void Answer(ISession session, BinaryReader request, BinaryWriter response);

    public static void Map(WebApplication app, ServerContext context)
    {
        app.MapPost(RelayFormat.ReadPath, http => Respond(http, context, Rows));
        app.MapPost(RelayFormat.DescribePath, http => Respond(http, context, Description));
    }

    private static async Task Respond(HttpContext http, ServerContext context, Answer answer)
    {
        // The command's output may be going to a pager, which takes its time.
        http.Features.Get<IHttpMinResponseDataRateFeature>()?.MinDataRate = null;

        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        body.Position = 0;
        await context.Read((_, session) => Write(session, body, http.Response.Body, answer), http.RequestAborted);
    }

    private static bool Write(ISession session, Stream input, Stream output, Answer answer)
    {
        using var request = new BinaryReader(input);
        using var response = RelayFormat.WriterOn(new BufferedStream(output, BufferBytes));
        try
        {
            answer(session, request, response);
            response.WriteFrame(RelayFrame.End);
            return true;
        }
        catch (Exception error) when (error is WarehouseException or DialectException or DbException)
        {
            response.WriteError(error);
            return false;
        }
    }

    private static void Description(ISession session, BinaryReader request, BinaryWriter response)
    {
        if (session.Describe(new(request.ReadString(), request.ReadString())) is { } columns)
        {
            response.WriteColumns(columns);
        }
    }

    private static void Rows(ISession session, BinaryReader request, BinaryWriter response)
    {
        var (script, parameters) = request.ReadScript();
        ReadOnlyGuard.Check(script.Text);
        using var reader = (ScriptReader)session.Read(script, parameters);
        while (reader.FieldCount > 0)
        {
            response.WriteColumns(reader.Columns);
            var row = new object[reader.FieldCount];
            while (reader.Read())
            {
                // A value can fail too, and that must happen before its row is begun.
                reader.GetValues(row);
                response.WriteFrame(RelayFrame.Row);
                foreach (var value in row)
                {
                    response.WriteValue(value);
                }
            }

            response.WriteFrame(RelayFrame.EndOfRows);
            reader.NextResult();
        }
    }
}
