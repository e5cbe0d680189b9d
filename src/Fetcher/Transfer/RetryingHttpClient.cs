using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Http.Resilience;
using Polly;
using Warehouse.Database;

namespace Warehouse.Fetcher.Transfer;

/// <summary>
/// Sends GET requests to a publisher, and tries again after a passing fault. A try includes reading and checking the
/// body, where most faults show.
/// </summary>
internal sealed class RetryingHttpClient(FetchContext context, HttpOptions options) : IDisposable
{
    private const int MostBytesInMemory = 64 << 20;
    private const int BufferBytes = 128 << 10;
    private const int LongestReason = 300;
    private static readonly TimeSpan LongestBackoff = TimeSpan.FromMinutes(1);

    /// <summary>If a server asks for a longer wait than this, the download stops instead.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    // A redirect would carry the secret's header to whichever host it names.
    private readonly HttpClient client = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = options.Secret is null,
            AutomaticDecompression = options.IsCompressed ? DecompressionMethods.All : DecompressionMethods.None,
        }
    )
    {
        Timeout = context.IdleTimeout,
        DefaultRequestHeaders = { { "User-Agent", "Warehouse" } },
    };

    private string TriesClause =>
        context.Settings.Retries == 0 ? "" : $", in the last of {context.Settings.Retries + 1} tries";

    /// <param name="read">Throws <see cref="BadAnswerException"/> to have the request made again.</param>
    public T GetBytes<T>(Uri address, Func<byte[], T> read) => Get(address, _ => { }, response => read(Body(response)));

    /// <param name="name">What messages call the file, since they do not show its address.</param>
    /// <param name="read">Takes the body, and the address that it came from after any redirects.</param>
    public T GetNamed<T>(string name, Uri address, Func<byte[], Uri, T> read) =>
        Get(
            $"{name} at {address.Authority}",
            address,
            _ => { },
            response => read(Body(response), response.RequestMessage?.RequestUri ?? address)
        );

    /// <param name="prepare">Called before each try.</param>
    public T Get<T>(Uri address, Action<HttpRequestMessage> prepare, Func<HttpResponseMessage, T> read) =>
        Get(address.GetLeftPart(UriPartial.Path), address, prepare, read);

    /// <param name="place">What messages call the address.</param>
    private T Get<T>(string place, Uri address, Action<HttpRequestMessage> prepare, Func<HttpResponseMessage, T> read)
    {
        var fault = "";
        T? result = default;
        HttpResponseMessage lastResponse;
        try
        {
            lastResponse = RetryPipeline(() => $"{place}: {fault}").Execute(TryOnce, context.Cancellation);
        }
        catch (HttpRequestException)
        {
            throw new FetchException(
                $"{place} cannot be reached: {fault}{TriesClause}. "
                    + "Check the network and the address, and run the command again."
            )
            {
                Fault = $"{place} cannot be reached: {fault}",
                StopsSource = true,
            };
        }
        catch (BadAnswerException)
        {
            throw new FetchException($"{place}: {fault}{TriesClause}. Run the command again to carry on.")
            {
                Fault = $"{place}: {fault}",
            };
        }

        if (IsTransient(lastResponse))
        {
            throw new FetchException($"{place}: {fault}{TriesClause}. Run the command again later.")
            {
                Fault = $"{place}: {fault}",
                RetryAfter = lastResponse.Headers.RetryAfter?.Delta,
                StopsSource = lastResponse.StatusCode == HttpStatusCode.TooManyRequests,
            };
        }

        return result!;

        // Sets either the result or the fault. Polly reads the status and Retry-After of the returned response.
        HttpResponseMessage TryOnce(CancellationToken cancellation)
        {
            try
            {
                using var response = Send(address, prepare, cancellation);
                if (IsForCaller(response))
                {
                    result = read(response);
                }
                else
                {
                    fault = HandleRefusal(response, place);
                }

                return response;
            }
            catch (Exception error) when (IsTransient(error))
            {
                fault = Redacted(error.GetBaseException().Message).TrimEnd('.');
                throw;
            }
        }
    }

    /// <summary>
    /// Hands over the body piece by piece. What <paramref name="take"/> throws, such as a full disk, is not retried.
    /// </summary>
    public void Copy(HttpResponseMessage response, Action<ReadOnlyMemory<byte>> take)
    {
        using var body = response.Content.ReadAsStream(context.Cancellation);
        var buffer = new byte[BufferBytes];
        while (true)
        {
            var count = Read(body, buffer);
            if (count == 0)
            {
                return;
            }

            take(buffer.AsMemory(0, count));
        }
    }

    public void Dispose() => client.Dispose();

    private static bool IsTransient(HttpResponseMessage response) =>
        response.StatusCode == HttpStatusCode.Accepted
        || HttpClientResiliencePredicates.IsTransient(Outcome.FromResult(response));

    private static bool IsTransient(Exception? error) => error is HttpRequestException or BadAnswerException;

    private static bool IsTransient(Outcome<HttpResponseMessage> outcome) =>
        outcome.Result is { } response ? IsTransient(response) : IsTransient(outcome.Exception);

    /// <summary>Whether the response is a body, or an answer to a condition or range that the caller set.</summary>
    private static bool IsForCaller(HttpResponseMessage response) =>
        response.StatusCode
            is HttpStatusCode.OK
                or HttpStatusCode.PartialContent
                or HttpStatusCode.NotModified
                or HttpStatusCode.RequestedRangeNotSatisfiable;

    private static bool IsBrokenStream(Exception error) =>
        error is IOException or InvalidDataException or InvalidOperationException or OperationCanceledException;

    private ResiliencePipeline<HttpResponseMessage> RetryPipeline(Func<string> describeFault)
    {
        if (context.Settings.Retries == 0)
        {
            return ResiliencePipeline<HttpResponseMessage>.Empty;
        }

        var retries = new HttpRetryStrategyOptions
        {
            MaxRetryAttempts = context.Settings.Retries,
            MaxDelay = LongestBackoff,
            ShouldHandle = attempt => ValueTask.FromResult(IsTransient(attempt.Outcome)),
            OnRetry = retry =>
            {
                var seconds = retry.RetryDelay.TotalSeconds.ToString("0", CultureInfo.InvariantCulture);
                context.Feedback.Note($"{describeFault()}. Trying again in {seconds} s.");
                return ValueTask.CompletedTask;
            },
        };
        var builder = new ResiliencePipelineBuilder<HttpResponseMessage> { TimeProvider = context.Clock };
        return builder.AddRetry(retries).Build();
    }

    private HttpResponseMessage Send(Uri address, Action<HttpRequestMessage> prepare, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        prepare(request);
        if (options.Secret is var (header, value))
        {
            request.Headers.Add(header, value);
        }

        try
        {
            return client
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation)
                .GetAwaiter()
                .GetResult();
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new HttpRequestException("it does not answer");
        }
        catch (Exception error) when (error is UriFormatException or NotSupportedException or ArgumentException)
        {
            throw new HttpRequestException("it redirects to something that is not a web address");
        }
    }

    /// <summary>
    /// Describes a refusal that is worth another try, and sets how long to wait first. Throws for any other refusal.
    /// </summary>
    private string HandleRefusal(HttpResponseMessage response, string place)
    {
        var reason = options.HasSecretAddress ? "" : Reason(response);
        var detail = reason is "" ? "" : $", {reason.Cut(LongestReason).TrimEnd('.')}";
        var fault = $"it answered {(int)response.StatusCode}{detail}";
        if (!IsTransient(response))
        {
            throw new FetchException($"{place}: {fault}. Check that the address is still the publisher's.")
            {
                Fault = $"{place}: {fault}",
                Status = response.StatusCode,
            };
        }

        var asked = response.Headers.RetryAfter?.Delta
            ?? (response.Headers.RetryAfter?.Date - context.Clock.GetUtcNow());
        var limit = response.StatusCode == HttpStatusCode.TooManyRequests ? options.LimitLasts(reason) : null;
        if (asked > LongestWait || limit > LongestWait)
        {
            throw new FetchException(
                $"{place}: {fault}. The wait is more than five minutes, so run the command again later."
            )
            {
                Fault = $"{place}: {fault}",
                RetryAfter = asked ?? limit,
                StopsSource = true,
            };
        }

        if ((asked ?? limit) is { } wait)
        {
            response.Headers.RetryAfter = new(wait > TimeSpan.Zero ? wait : TimeSpan.Zero);
        }

        return fault;
    }

    /// <summary>The reason or message in a JSON error body. Empty if there is none.</summary>
    private string Reason(HttpResponseMessage response)
    {
        try
        {
            using var body = JsonDocument.Parse(Encoding.UTF8.GetString(Body(response)));
            return
                body.RootElement.TryGetProperty("reason", out var said)
                || body.RootElement.TryGetProperty("message", out said)
                ? Redacted(said.ToString())
                : "";
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or BadAnswerException)
        {
            return "";
        }
    }

    private string Redacted(string text) =>
        options.Secret is var (_, value) ? text.Replace(value, "***", StringComparison.OrdinalIgnoreCase) : text;

    private byte[] Body(HttpResponseMessage response)
    {
        using var all = new MemoryStream();
        Copy(response, piece =>
        {
            if (all.Length >= MostBytesInMemory)
            {
                throw new BadAnswerException($"its answer is more than {MostBytesInMemory >> 20} MiB");
            }

            all.Write(piece.Span);
        });
        return all.ToArray();
    }

    private int Read(Stream body, byte[] buffer)
    {
        using var idleTimer = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        idleTimer.CancelAfter(context.IdleTimeout);
        try
        {
            return body.ReadAsync(buffer, idleTimer.Token).AsTask().GetAwaiter().GetResult();
        }
        catch (Exception error) when (IsBrokenStream(error))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            throw new BadAnswerException(
                idleTimer.IsCancellationRequested ? "it stopped sending" : "the connection was cut"
            );
        }
    }
}
