using Microsoft.AspNetCore.Builder;

namespace Warehouse.Server.Operations;

/// <summary>What an operator's tools ask for.</summary>
internal static class OperationRoutes
{
    public static void Map(WebApplication app, ServerContext context) =>
        app.MapGet("/healthz", (CancellationToken cancellation) =>
            context.Read((_, session) => session.Describe(new("meta", "run")) is null ? "new" : "ok", cancellation)
        );
}
