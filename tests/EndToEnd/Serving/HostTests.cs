using System.Net;
using System.Text;
using System.Text.Json;
using Warehouse.Database;
using Warehouse.Database.Relay;
using Warehouse.Server;
using Warehouse.Server.Operations;

namespace Warehouse.EndToEnd.Serving;

public sealed class HostTests
{
    private const string Token = "a-token-for-this-test";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("Host", "localhost:9", 200)]
    [InlineData("Host", "[::1]", 200)]
    [InlineData("Host", "data.example", 200)]
    [InlineData("Host", "other.example", 403)]
    [InlineData("Host", "localhost.other.example", 403)]
    [InlineData("Origin", "OWN", 200)]
    [InlineData("Origin", "https://data.example", 200)]
    [InlineData("Origin", "https://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:9", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    public async Task Request_ByItsHostAndOrigin_IsAnsweredOrRefused(string header, string value, int status)
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var host = new TestHost(warehouse, options: new() { AllowedHosts = ["data.example"] });
        host.Client.DefaultRequestHeaders.Add(header, value == "OWN" ? $"http://{host.Url.Authority}" : value);

        using var response = await host.Client.GetAsync("healthz", Cancellation);

        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal(["nosniff"], response.Headers.GetValues("X-Content-Type-Options"));
        Assert.Equal(["DENY"], response.Headers.GetValues("X-Frame-Options"));
    }

    [Theory]
    [InlineData("Bearer", Token, 200)]
    [InlineData("Basic", $"anyone:{Token}", 200)]
    [InlineData("Basic", $"{Token}:", 401)]
    [InlineData("Bearer", $"{Token}x", 401)]
    [InlineData("Bearer", null, 401)]
    public async Task Request_WhereATokenIsSet_NeedsIt(string scheme, string? secret, int status)
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var host = new TestHost(warehouse, options: new() { Token = Token });
        var sent = scheme == "Basic" ? Convert.ToBase64String(Encoding.UTF8.GetBytes(secret)) : secret;
        host.Client.DefaultRequestHeaders.Authorization = new(scheme, sent);

        using var response = await host.Client.GetAsync("healthz", Cancellation);

        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal(status == 401, response.Headers.WwwAuthenticate.Any(offer => offer.Scheme == "Basic"));
    }

    [Theory]
    [InlineData(null, "so it needs a token")]
    [InlineData("short", "16 or more")]
    public void Options_EveryAddressWithNoGoodToken_AreRefused(string? token, string message)
    {
        var options = new ServerOptions { Address = IPAddress.Any, Token = token };

        Assert.Contains(message, Assert.Throws<UsageException>(options.Validate).Message);
    }

    [Fact]
    public async Task Relay_WithoutItsKeyOrWithAWrite_IsRefused()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var host = new TestHost(warehouse);
        using var relay = new RelayEngine(warehouse.Target, host.Note, Cancellation);
        using var session = relay.Connect();

        using var keyless = await host.Client.PostAsync(RelayFormat.ReadPath, content: null, Cancellation);

        Assert.Equal(HttpStatusCode.Unauthorized, keyless.StatusCode);
        Assert.Throws<UsageException>(() => session.Read("DELETE FROM meta.freshness_rule"));
        Assert.NotEqual(0, session.Scalar<int>("SELECT COUNT(*) FROM meta.freshness_rule"));
    }

    [Fact]
    public async Task Write_DuringALongRead_EndsWithNoWarningAndLeavesThatReadItsRows()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var host = new TestHost(warehouse);
        const string Count = "SELECT COUNT(*) FROM meta.freshness_rule";
        var counts = new List<int>();

        var write = await host.Context.Read(WriteWhileReading, Cancellation);

        Assert.DoesNotContain("CHECKPOINT", write.Succeeds().Error);
        Assert.NotEqual(0, counts[0]);
        Assert.Equal(counts[0], counts[1]);
        Assert.Equal(0, await host.Context.Read((_, session) => session.Scalar<int>(Count), Cancellation));

        ToolResult WriteWhileReading(Workspace workspace, ISession session)
        {
            ToolResult result = null;
            session.InTransaction(() =>
            {
                counts.Add(session.Scalar<int>(Count));
                const string Change =
                    "UPDATE meta.freshness_rule SET most_days_old = 1; DELETE FROM meta.freshness_rule;";
                result = Tool.Run("query", Change, "--db", workspace.Engine.Description);
                counts.Add(session.Scalar<int>(Count));
            });
            return result;
        }
    }

    [Fact]
    public async Task Status_BeforeAnyRun_HasEveryKey()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var host = new TestHost(warehouse);

        var status = JsonElement.Parse(await host.Client.GetStringAsync("api/status", Cancellation));

        Assert.Equal(
            "is_running=false started_at_utc=null step=null done=null total=null unit=null next_run_at_utc=null "
                + $"data_version={host.Context.DataVersion} last_run=null",
            string.Join(' ', status.EnumerateObject().Select(key => $"{key.Name}={key.Value.GetRawText()}"))
        );
    }

    [Fact]
    public void Metrics_OfAFailedRun_GiveAgesRejectsAndChecks()
    {
        var noonInNewYork = new DateTime(2024, 1, 1, 17, 0, 0, DateTimeKind.Utc);
        var stored = new StoredMetrics(
            [new("weather", "a \"b\"", 10, 3, new DateTime(2024, 1, 1, 11, 0, 0)), new("zones", null, 5, 0, null)],
            [new("keys", "blocks"), new("totals", "passed")],
            RefusedFiles: 2,
            LastRun: new(noonInNewYork, 1.5, IsSuccess: false, "It failed."),
            LastSuccess: null
        );

        var lines = Metrics.Text(stored, new(), noonInNewYork).Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(
            """
            warehouse_up 1
            warehouse_run_in_progress 0
            warehouse_last_run_success 0
            warehouse_last_run_timestamp_seconds 1704128400
            warehouse_last_run_duration_seconds 1.5
            warehouse_source_age_seconds{source="weather",series="a \"b\""} 3600
            warehouse_source_loaded_rows{source="weather",series="a \"b\""} 10
            warehouse_source_loaded_rows{source="zones",series=""} 5
            warehouse_source_rejected_rows{source="weather",series="a \"b\""} 3
            warehouse_source_rejected_rows{source="zones",series=""} 0
            warehouse_refused_files 2
            warehouse_failed_checks{result="blocks"} 1
            warehouse_failed_checks{result="warns"} 0
            warehouse_check_failed{check="keys"} 1
            warehouse_check_failed{check="totals"} 0
            """,
            string.Join('\n', lines.Where(line => !line.StartsWith('#')))
        );
    }
}
