using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Warehouse.Server.Data.Limits;
using Warehouse.Server.Data.Views;

namespace Warehouse.Server.Data;

/// <summary>What other tools ask for: tables and views as files, queries, and the description of both.</summary>
internal static class DataRoutes
{
    public static void Map(WebApplication app, ServerContext context)
    {
        var limits = context.Limits;
        var memory = limits.MemoryBytes ?? context.Workspace.Resources.MemoryBytes / QueryLimits.PartsOfMemory;
        var downloads = new ViewRoute(new(context, limits.DownloadTime, "--download-seconds", memory));
        var queries = new QueryRoute(new(context, limits.QueryTime, "--query-seconds", memory), limits.Rows);

        app.MapGet("/api/views", (CancellationToken client) =>
            context.Read((_, session) => ViewList.Read(session), client)
        );
        app.MapGet("/api/views/{file}", downloads.Answer);
        app.MapPost("/api/query", queries.Answer);
        app.MapGet("/openapi.json", Description);
        app.MapGet("/api/openapi.json", Description);
    }

    private static IResult Description() =>
        Results.Stream(
            typeof(DataRoutes).Assembly.GetManifestResourceStream("openapi.json")!,
            ResultFormat.Json.ContentType
        );
}
