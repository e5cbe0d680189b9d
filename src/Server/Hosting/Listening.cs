using System.Net;
using System.Net.Sockets;
using Warehouse.Database;

namespace Warehouse.Server.Hosting;

/// <summary>Finds out early whether an address can be listened on, and says why not.</summary>
internal static class Listening
{
    /// <summary>Binds and lets go, so that a port in use is known before a new warehouse is made for nothing.</summary>
    public static void Try(ServerOptions options)
    {
        try
        {
            using var socket = new Socket(options.Address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(options.Address, options.Port));
        }
        catch (SocketException error)
        {
            throw Refusal(options, error);
        }
    }

    public static WarehouseException Refusal(ServerOptions options, Exception error) =>
        (error.GetBaseException() as SocketException)?.SocketErrorCode switch
        {
            SocketError.AddressAlreadyInUse => new(
                $"Port {options.Port} of {options.Address} is in use by another program. Choose another with --port."
            ),
            SocketError.AddressNotAvailable => new(
                $"{options.Address} is not an address of this machine. Check --host."
            ),
            SocketError.AccessDenied => new($"You may not listen on port {options.Port}. Choose another with --port."),
            _ => new($"Cannot listen on {options}: {error.Message}"),
        };

    /// <summary>The address at which this machine reaches a server that listens on the given one.</summary>
    public static Uri LocalUrl(IPAddress address, int port)
    {
        var isEverywhere = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);
        return new($"http://{new IPEndPoint(isEverywhere ? IPAddress.Loopback : address, port)}/");
    }
}
