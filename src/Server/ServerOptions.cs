using System.Net;
using Warehouse.Server.Data.Limits;

namespace Warehouse.Server;

/// <summary>Where the server listens.</summary>
internal sealed record ServerOptions
{
    public const int DefaultPort = 8080;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>Zero takes any free port.</summary>
    public int Port { get; init; } = DefaultPort;

    public QueryLimits Limits { get; init; } = new();
}
