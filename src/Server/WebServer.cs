using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Warehouse.Server.Hosting;

namespace Warehouse.Server;

/// <summary>Answers HTTP requests about one warehouse, from its start until it is disposed.</summary>
internal sealed class WebServer : IDisposable
{
    private readonly WebApplication app;

    public WebServer(ServedWarehouse warehouse, ServerOptions options)
    {
        // The empty builder reads no settings from files or variables, so nothing there can widen the address.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddRouting();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(options.Address, options.Port);
                kestrel.AddServerHeader = false;

                // Rows are written by the thread that reads them, which is not one of the server's.
                kestrel.AllowSynchronousIO = true;
            });

        app = builder.Build();
        Context = new ServerContext(warehouse) { Limits = options.Limits };
        app.Use(new ErrorResponses(warehouse.Workspace.Feedback).Handle);
        Routes.Map(app, Context);
        app.StartAsync().GetAwaiter().GetResult();
        Url = new Uri(app.Urls.Single());
    }

    public Uri Url { get; }

    public ServerContext Context { get; }

    public IReadOnlyList<Endpoint> Endpoints => app.Services.GetRequiredService<EndpointDataSource>().Endpoints;

    public void Dispose()
    {
        app.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
    }
}
