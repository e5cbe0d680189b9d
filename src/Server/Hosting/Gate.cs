using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Warehouse.Database.Relay;

namespace Warehouse.Server.Hosting;

/// <summary>Refuses a request that names another host, comes from another site's page, or lacks the token.</summary>
/// <param name="relayKey">What the relay's routes ask for, in place of the token.</param>
internal sealed class Gate(ServerOptions options, string relayKey)
{
    public Task Handle(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        http.Response.OnStarting(() => AddHeaders(http.Response.Headers));
        if (!IsOwnHost(request.Host.Host))
        {
            return ErrorResponses.Write(
                http,
                StatusCodes.Status403Forbidden,
                "The server does not answer to that host name. To add a name, start it with --allow-host NAME."
            );
        }

        if (IsFromAnotherSite(request))
        {
            return ErrorResponses.Write(
                http,
                StatusCodes.Status403Forbidden,
                "The server does not answer the pages of other sites."
            );
        }

        var secret = request.Path.StartsWithSegments(RelayFormat.Root) ? relayKey : options.Token;
        if (secret is not null && !IsSame(SecretIn(request), secret))
        {
            http.Response.Headers.WWWAuthenticate = "Basic realm=\"Warehouse\", charset=\"UTF-8\"";
            return ErrorResponses.Write(
                http,
                StatusCodes.Status401Unauthorized,
                "Give the server's token, as a Bearer token or as the password of any user name."
            );
        }

        return next(http);
    }

    /// <summary>A route's own policy or caching is kept.</summary>
    private static Task AddHeaders(IHeaderDictionary headers)
    {
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers.TryAdd("Content-Security-Policy", "frame-ancestors 'none'");
        headers.TryAdd("Cache-Control", "no-store");
        return Task.CompletedTask;
    }

    /// <summary>The Bearer token, or Basic's password. Empty where there is neither.</summary>
    private static string SecretIn(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header))
        {
            return "";
        }

        var value = header.Parameter ?? "";
        if (header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return value;
        }

        var bytes = new byte[value.Length];
        var isBasic = header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase);
        return
            isBasic
            && Convert.TryFromBase64String(value, bytes, out var length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [_, var password]
            ? password
            : "";
    }

    /// <summary>Hashes are compared, so that the time taken tells nothing, not even the secret's length.</summary>
    private static bool IsSame(string given, string secret) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(secret))
        );

    /// <summary>A foreign name means that some site has pointed its own DNS name at this machine.</summary>
    private bool IsOwnHost(string host)
    {
        if (IsAllowedByName(host) || host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        if (IPAddress.TryParse(host, out var address))
        {
            return IPAddress.IsLoopback(address) || !options.IsLoopback;
        }

        return !options.IsLoopback && host.Equals(Environment.MachineName, StringComparison.OrdinalIgnoreCase);
    }

    private bool IsAllowedByName(string host) => options.AllowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    private bool IsFromAnotherSite(HttpRequest request)
    {
        var headers = request.Headers;
        if (headers.Origin.Count > 0)
        {
            return !Uri.TryCreate(headers.Origin, UriKind.Absolute, out var origin) || !IsOwnOrigin(origin, request);
        }

        // An image or a script sends no Origin. A link that a person follows from another site is welcome.
        var isElsewhere = headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        return isElsewhere && headers["Sec-Fetch-Dest"] != "document";
    }

    /// <summary>Another port of this machine is another site. A proxy in front may have rewritten the Host.</summary>
    private bool IsOwnOrigin(Uri origin, HttpRequest request) =>
        origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
        || (origin.IsDefaultPort && IsAllowedByName(origin.Host));
}
