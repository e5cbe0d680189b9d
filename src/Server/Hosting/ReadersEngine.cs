using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Server.Hosting;

/// <summary>The shared engine as one request sees it: every session is cancelled with that request.</summary>
internal sealed class ReadersEngine(IEngine shared, CancellationToken request) : IEngine
{
    public string Description => shared.Description;

    public bool Exists => shared.Exists;

    public ISession Connect(bool isCancellable = true) => shared.ConnectUntil(isCancellable ? request : default);

    public IReadOnlyList<SqlScript> Adapt(IReadOnlyList<SqlScript> scripts) => shared.Adapt(scripts);

    public void Dispose() { }
}
