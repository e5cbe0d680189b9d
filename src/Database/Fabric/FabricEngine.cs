namespace Warehouse.Database.Fabric;

/// <summary>
/// A warehouse in Microsoft Fabric. It wraps the engine that carries statements to the service, and gives a writer what
/// Fabric needs besides: a staging folder for bulk rows, and a lease as its lock.
/// </summary>
internal sealed class FabricEngine : FabricScripts
{
    private readonly IEngine server;
    private readonly CancellationToken cancellation;
    private IStagingFolder? staging;
    private RunLease? lease;

    private FabricEngine(IEngine server, CancellationToken cancellation)
    {
        this.server = server;
        this.cancellation = cancellation;
    }

    public override string Description => server.Description;

    public override bool Exists => true;

    /// <summary>Owns <paramref name="server"/> from now on, and disposes it if opening fails.</summary>
    public static FabricEngine Open(IEngine server, EngineOptions options)
    {
        var engine = new FabricEngine(server, options.Cancellation);
        try
        {
            engine.Attach(options);
            return engine;
        }
        catch
        {
            engine.Dispose();
            throw;
        }
    }

    public override ISession Connect(bool isCancellable = true) =>
        new FabricSession(server.Connect(isCancellable), staging, lease, isCancellable ? cancellation : default);

    public override ISession ConnectUntil(CancellationToken cancellation) =>
        new FabricSession(server.ConnectUntil(cancellation), staging, lease, cancellation);

    public override void Dispose()
    {
        lease?.Dispose();
        staging?.Dispose();
        server.Dispose();
        base.Dispose();
    }

    private void Attach(EngineOptions options)
    {
        using (var session = server.Connect())
        {
            if (session.Scalar<int>($"SELECT CASE WHEN {IgnoresCase} THEN 1 ELSE 0 END;") == 0)
            {
                throw new WarehouseException($"The Fabric {Description} {CaseSensitive}");
            }
        }

        if (!options.IsReadOnly)
        {
            // The folder is opened first, so that a wrong one is reported before any long work.
            staging = options.OpenStaging?.Invoke(Description)
                ?? throw new InvalidOperationException("A writer to Fabric needs a staging folder.");
            lease = RunLease.Take(server, options, TimeProvider.System);
            staging.DeleteLeftovers();
        }
    }
}
