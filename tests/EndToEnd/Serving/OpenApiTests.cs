using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Routing;

namespace Warehouse.EndToEnd.Serving;

public sealed class OpenApiTests
{
    [Fact]
    public async Task Description_AtBothAddresses_NamesEveryRouteForOtherTools()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);
        warehouse.Session.Execute("CREATE SCHEMA core;");
        using var host = new TestHost(warehouse);

        var text = await host.Client.GetStringAsync("openapi.json", TestContext.Current.CancellationToken);

        var described = JsonNode
            .Parse(text)["paths"]
            .AsObject()
            .SelectMany(path => path.Value.AsObject().Select(method => $"{method.Key.ToUpperInvariant()} {path.Key}"));
        var served = host.Endpoints.OfType<RouteEndpoint>().Where(IsForOtherTools).SelectMany(Operations).ToList();
        Assert.Contains("POST /api/query", served);
        Assert.Empty(served.Except(described));
        Assert.Equal(text, await host.Client.GetStringAsync("api/openapi.json", TestContext.Current.CancellationToken));
    }

    /// <summary>The pages, and what only their scripts or the tool itself ask for, are no part of the API.</summary>
    private static bool IsForOtherTools(RouteEndpoint route) =>
        route.Metadata.GetMetadata<IExcludeFromDescriptionMetadata>() is null
        && route.RoutePattern.RawText.Trim('/').Split('/')
            is not ([""] or ["assets", ..] or ["api", "report", ..] or ["relay", ..]);

    private static IEnumerable<string> Operations(RouteEndpoint route) =>
        route
            .Metadata.GetRequiredMetadata<IHttpMethodMetadata>()
            .HttpMethods.Where(method => method != "HEAD")
            .Select(method => $"{method} {route.RoutePattern.RawText}");
}
