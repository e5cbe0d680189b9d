using System.Net;
using Warehouse.Database;
using Warehouse.Server.Data.Limits;

namespace Warehouse.Server;

/// <summary>Where the server listens, and whom it answers.</summary>
internal sealed record ServerOptions
{
    public const int DefaultPort = 8080;
    public const string TokenVariable = "WAREHOUSE_TOKEN";

    private const int ShortestToken = 16;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>Zero takes any free port.</summary>
    public int Port { get; init; } = DefaultPort;

    /// <summary>The secret that every request must carry, or null for none.</summary>
    public string? Token { get; init; }

    /// <summary>Further names by which clients reach the server.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    public QueryLimits Limits { get; init; } = new();

    public bool IsLoopback => IPAddress.IsLoopback(Address);

    public void Validate()
    {
        if (Port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
        {
            throw new UsageException($"--port takes a number from 0 to {IPEndPoint.MaxPort}.");
        }

        if (AllowedHosts.FirstOrDefault(name => Uri.CheckHostName(name) == UriHostNameType.Unknown) is { } wrong)
        {
            throw new UsageException($"--allow-host takes a name alone, such as data.example.com, not '{wrong}'.");
        }

        if (Token is null && !IsLoopback)
        {
            throw new UsageException(
                $"Other machines could reach {Address}, so it needs a token. "
                    + $"Set {TokenVariable} to a secret, such as the output of `openssl rand -hex 24`."
            );
        }

        if (Token is not null && (Token.Length < ShortestToken || Token.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            throw new UsageException(
                $"{TokenVariable} must be {ShortestToken} or more ASCII characters, with no space."
            );
        }
    }

    /// <summary>Leaves the token out, so that no message can show it.</summary>
    public override string ToString() => new IPEndPoint(Address, Port).ToString();
}
