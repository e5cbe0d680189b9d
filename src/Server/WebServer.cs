using System.Net.Sockets;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Warehouse.Database.Relay;
using Warehouse.Server.Hosting;
using Warehouse.Server.Scheduling;

namespace Warehouse.Server;

/// <summary>Answers HTTP requests about one warehouse, from its start until it is disposed.</summary>
internal sealed class WebServer : IDisposable
{
    private const int RelayKeyLength = 64;

    /// <summary>How long requests may go on once the server is stopping.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly WebApplication app;

    public WebServer(ServedWarehouse warehouse, ServerOptions options, RunState? runs = null)
    {
        options.Validate();
        var relayKey = RandomNumberGenerator.GetHexString(RelayKeyLength);
        Context = new ServerContext(warehouse, runs ?? new RunState()) { Limits = options.Limits };
        app = Build(options);
        app.Use(new Gate(options, relayKey).Handle);
        app.Use(new ErrorResponses(warehouse.Workspace.Feedback).Handle);
        if (warehouse.FilePath is null)
        {
            app.Use(new OtherWriters(warehouse).Handle);
        }
        else
        {
            RelayRoutes.Map(app, Context);
        }

        Routes.Map(app, Context);
        Start(options);
        Url = Listening.LocalUrl(options.Address, new Uri(app.Urls.Single()).Port);
        Note = new ServerNote(Environment.ProcessId, Url, relayKey);
    }

    public Uri Url { get; }

    /// <summary>What a command needs in order to read an embedded file through this server.</summary>
    public ServerNote Note { get; }

    public ServerContext Context { get; }

    public IReadOnlyList<Endpoint> Endpoints => app.Services.GetRequiredService<EndpointDataSource>().Endpoints;

    public void Dispose()
    {
        using var grace = new CancellationTokenSource(Grace);
        app.StopAsync(grace.Token).GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
    }

    private static WebApplication Build(ServerOptions options)
    {
        // The empty builder reads no settings from files or variables, so nothing there can widen the address.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddRouting();
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(options.Address, options.Port);
                kestrel.AddServerHeader = false;

                // Rows are written by the thread that reads them, which is not one of the server's.
                kestrel.AllowSynchronousIO = true;
            });
        return builder.Build();
    }

    private void Start(ServerOptions options)
    {
        try
        {
            app.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            ((IDisposable)app).Dispose();
            throw Listening.Refusal(options, error);
        }
    }

    /// <summary>Leaves signals to the command line. ASP.NET Core's own handler would swallow the second one.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
