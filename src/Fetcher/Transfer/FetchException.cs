using System.Net;
using Warehouse.Database;

namespace Warehouse.Fetcher.Transfer;

/// <summary>A download has failed, and another try now would not help.</summary>
internal sealed class FetchException(string message) : WarehouseException(message)
{
    public HttpStatusCode? Status { get; init; }

    /// <summary>What went wrong with a request, without the message's advice on what to do.</summary>
    public string? Fault { get; init; }

    /// <summary>How long the server asked to be left alone, if it said.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>The publisher is down or wants no more requests, so its other files are not tried.</summary>
    public bool StopsSource { get; init; }
}

/// <summary>
/// An answer that is cut short or wrong, and may be right when it is asked for again. The message is a clause.
/// </summary>
internal sealed class BadAnswerException(string message) : Exception(message);
