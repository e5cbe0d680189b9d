using System.Data.Common;
using Microsoft.AspNetCore.Http;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Server.Hosting;

/// <summary>Turns whatever a route throws into a status and <c>{"error": "…"}</c>.</summary>
internal sealed class ErrorResponses(Feedback feedback)
{
    public static Task Write(HttpContext http, int status, string message)
    {
        http.Response.StatusCode = status;
        return http.Response.WriteAsJsonAsync(new { error = message });
    }

    public async Task Handle(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            // The client has left, so there is nobody to tell.
        }
        catch (Exception error)
        {
            var (status, message) = Explain(error, http.Request);
            if (http.Response.HasStarted)
            {
                // Only a broken connection tells the client that the rows so far are not all of them.
                http.Abort();
                return;
            }

            http.Response.Clear();
            await Write(http, status, message);
        }
    }

    private (int Status, string Message) Explain(Exception error, HttpRequest request)
    {
        switch (error)
        {
            case WarehouseException or DialectException:
                return (StatusCodes.Status400BadRequest, error.Message);
            case DbException database:
                return (StatusCodes.Status400BadRequest, EngineException.Describe(database));
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            default:
                var isTraced = Environment.GetEnvironmentVariable("WAREHOUSE_TRACE") == "1";
                var detail = isTraced ? error.ToString() : $"{error.GetType().Name}: {error.Message}";
                feedback.Warn($"{request.Method} {request.Path} hit a fault of the tool's own ({detail}).");
                return (StatusCodes.Status500InternalServerError, "The server hit a fault of its own. See its log.");
        }
    }
}
