using System.Text;
using System.Text.Json.Nodes;
using Warehouse.Database;
using Warehouse.Pipeline.Configuration;

namespace Warehouse.Pipeline.Monitoring;

/// <summary>Posts a run's failure or recovery as JSON. The URL is a secret, so no message shows any of it.</summary>
internal sealed class Webhook
{
    public const string Variable = "WAREHOUSE_WEBHOOK";

    private const int Attempts = 2;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Uri url;

    private Webhook(Uri url) => this.url = url;

    /// <summary>The variable's webhook, else the file's. A wrong one earns a warning, and stops no run.</summary>
    public static Webhook? Find(Func<WarehouseFile?> file, Func<string, string?> environment, Feedback feedback)
    {
        try
        {
            var text = environment(Variable) is { Length: > 0 } value ? value : file()?.WebhookUrl(environment);
            if (text is null)
            {
                return null;
            }

            if (Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            {
                return new Webhook(url);
            }

            feedback.Warn("The webhook will not be called, because it is not a URL that starts with http or https.");
        }
        catch (WarehouseException error)
        {
            feedback.Warn($"The webhook will not be called. {error.Message}");
        }

        return null;
    }

    public void Send(RunOutcome outcome, RunOutcome? previous, string database, Feedback feedback)
    {
        var body = Body(outcome, previous, database);
        string? fault = null;
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            fault = Post(body);
            if (fault is null)
            {
                return;
            }
        }

        feedback.Warn($"The webhook was not told of this run: {fault}.");
    }

    private static string Body(RunOutcome outcome, RunOutcome? previous, string database)
    {
        var text = outcome.IsSuccess
            ? $"Runs on {database} succeed again."
            : $"A run on {database} failed. {outcome.Message}";
        var body = new JsonObject
        {
            ["event"] = outcome.IsSuccess ? "recovery" : "failure",

            // Chat services show this key, and would take <…> in a file's name for a link or a mention.
            ["text"] = text.Replace('<', '‹').Replace('>', '›'),
            ["database"] = database,
            ["finished_at_utc"] = outcome.FinishedAtUtc,
            ["message"] = outcome.Message,
            ["is_repeat"] = !outcome.IsSuccess && previous is { IsSuccess: false },
        };
        return body.ToJsonString();
    }

    /// <summary>Returns what went wrong, or null.</summary>
    private string? Post(string body)
    {
        // A redirect would turn the POST into a GET, which would pass for a delivery.
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false }) { Timeout = Patience };
        using var request = new HttpRequestMessage(HttpMethod.Post, url);
        request.Content = new StringContent(body, Encoding.UTF8, "application/json");
        try
        {
            using var response = client.Send(request, HttpCompletionOption.ResponseHeadersRead);
            return response.IsSuccessStatusCode ? null : $"it answered {(int)response.StatusCode}";
        }
        catch (HttpRequestException error)
        {
            return $"it could not be reached ({error.HttpRequestError})";
        }
        catch (OperationCanceledException)
        {
            return $"it did not answer in {Patience.TotalSeconds:0} s";
        }
    }
}
