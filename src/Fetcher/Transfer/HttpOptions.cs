namespace Warehouse.Fetcher.Transfer;

/// <summary>How one publisher's requests differ from another's.</summary>
internal sealed record HttpOptions
{
    /// <summary>Off for files, whose ranges and checksums are of the stored bytes.</summary>
    public bool IsCompressed { get; init; }

    /// <summary>
    /// An address may hold a key in its path or query. Messages then show only the server, and not its reason for a
    /// refusal, which may repeat the key.
    /// </summary>
    public bool HasSecretAddress { get; init; }

    /// <summary>A header that is sent with every request, and whose value no message shows.</summary>
    public (string Header, string Value)? Secret { get; init; }

    /// <summary>
    /// Takes the reason that came with HTTP 429, and returns how long the rate limit lasts, if the reason says.
    /// </summary>
    public Func<string, TimeSpan?> LimitLasts { get; init; } = _ => null;
}
