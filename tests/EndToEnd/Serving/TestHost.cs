using Microsoft.AspNetCore.Http;
using Warehouse.Database;
using Warehouse.Database.Relay;
using Warehouse.Pipeline;
using Warehouse.Server;
using Warehouse.Server.Hosting;

namespace Warehouse.EndToEnd.Serving;

/// <summary>
/// The server, in this process and on a free loopback port. It holds an embedded file as a server with a schedule
/// does, open to write, but it starts no run. Dispose it before the warehouse.
/// </summary>
internal sealed class TestHost : IDisposable
{
    private readonly WebServer server;

    /// <param name="project">A project's folder, or null for the built-in definitions alone.</param>
    public TestHost(TestWarehouse warehouse, string project = null, ServerOptions options = null)
    {
        warehouse.Close();
        var resources = new Resources { Threads = 2, MemoryBytes = 4L << 30 };
        var opener = new WarehouseOpener(warehouse.Target, project, resources, new(), CancellationToken.None);
        Served = new ServedWarehouse(opener, willWrite: true);
        server = new WebServer(Served, (options ?? new()) with { Port = 0 });
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Url };
    }

    /// <summary>Ends with a slash.</summary>
    public Uri Url => server.Url;

    /// <summary>Takes paths relative to <see cref="Url"/>.</summary>
    public HttpClient Client { get; }

    public ServerNote Note => server.Note;

    public ServerContext Context => server.Context;

    public IReadOnlyList<Endpoint> Endpoints => server.Endpoints;

    /// <summary>A test that changes rows itself calls <see cref="ServedWarehouse.NoteChange"/>.</summary>
    public ServedWarehouse Served { get; }

    public void Dispose()
    {
        Client.Dispose();
        server.Dispose();
        Served.Dispose();
    }
}
