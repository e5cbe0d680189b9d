using System.Net;
using System.Text.Json.Nodes;

namespace Warehouse.EndToEnd.Serving;

/// <summary>One server over a few rows, which the tests of the data API share. It starts on first use.</summary>
public abstract class DataServer : IDisposable
{
    private const string Objects = """
        CREATE SCHEMA core;
        GO
        CREATE SCHEMA answers;
        GO
        CREATE SCHEMA work;
        GO
        CREATE TABLE core.sale (
            id int NOT NULL, shop nvarchar(40), sold_on date, sold_at datetime2(0), price decimal(9, 2), share float,
            is_paid bit, [order] int
        );
        CREATE TABLE work.draft (id int);
        CREATE TABLE core.digit (d int NOT NULL);
        GO
        INSERT INTO core.sale VALUES
            (1, N'Café, "A"', '2024-01-31', '2024-01-31 08:30:00', 1.50, 0.25, 1, 7),
            (2, N'=1+1', '2024-02-01', '2024-02-01 00:00:00', -20.00, 0.5, 0, 8),
            (3, N'x'' OR 1=1 --', '2024-02-29', '2024-02-29 23:59:59', 300.00, 1, 1, 9),
            (4, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
        INSERT INTO core.digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
        GO
        CREATE VIEW answers.takings AS SELECT CAST(SUM(price) AS decimal(38, 2)) AS total FROM core.sale;
        GO
        CREATE VIEW core.thousand AS
        SELECT a.d * 100 + b.d * 10 + c.d AS n FROM core.digit AS a, core.digit AS b, core.digit AS c;
        GO
        CREATE TABLE core.many (n int NOT NULL);
        GO
        INSERT INTO core.many
        SELECT a.n * 1000 + b.n FROM core.thousand AS a, core.thousand AS b WHERE a.n < 300 ORDER BY 1;
        GO
        CREATE VIEW core.fails_late AS SELECT n, 1 / (299999 - n) AS ratio FROM core.many;
        GO
        CREATE VIEW core.fails_at_once AS SELECT 1 / (d - d) AS ratio FROM core.digit;
        GO
        CREATE FUNCTION core.doubled (@n int) RETURNS int AS BEGIN RETURN @n * 2; END;
        """;

    private readonly EngineKind kind;
    private TestWarehouse warehouse;
    private TestHost host;

    private protected DataServer(EngineKind kind) => this.kind = kind;

    internal TestHost Host => host ??= Start();

    internal string Folder => warehouse.Folder;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        host?.Dispose();
        warehouse?.Dispose();
        GC.SuppressFinalize(this);
    }

    internal Task<HttpResponseMessage> Get(string path) => Host.Client.GetAsync(path, Cancellation);

    internal Task<HttpResponseMessage> Post(string sql, string options = "") =>
        Host.Client.PostAsJsonAsync("api/query" + options, new { sql }, Cancellation);

    internal static async Task<string> Text(
        Task<HttpResponseMessage> request,
        HttpStatusCode status = HttpStatusCode.OK
    )
    {
        using var response = await request;
        var text = await response.Content.ReadAsStringAsync(Cancellation);
        Assert.True(response.StatusCode == status, $"{response.StatusCode}: {text}");
        return text;
    }

    internal static async Task Fails(
        Task<HttpResponseMessage> request,
        string message,
        HttpStatusCode status = HttpStatusCode.BadRequest
    )
    {
        var error = (string)JsonNode.Parse(await Text(request, status))["error"];
        Assert.Contains(message, error, StringComparison.OrdinalIgnoreCase);
    }

    private TestHost Start()
    {
        warehouse = TestWarehouse.Empty(kind);
        warehouse.Session.Execute(Objects);
        return new(
            warehouse,
            options: new()
            {
                Limits = new() { Rows = 5, MemoryBytes = long.MaxValue },
            }
        );
    }
}

public sealed class EmbeddedDataServer() : DataServer(EngineKind.Embedded);

public sealed class SqlDataServer() : DataServer(EngineKind.Server);
