using Warehouse.Server.Data.Limits;
using static Warehouse.EndToEnd.Serving.DataServer;

namespace Warehouse.EndToEnd.Serving;

public sealed class EmbeddedQueryLimitTests() : QueryLimitTests(EngineKind.Embedded)
{
    [Theory]
    [InlineData("SELECT LEN(STRING_AGG(CAST(CONCAT(a.n, b.n, c.n, SPACE(900)) AS varchar(max)), ',')) FROM {0}")]
    [InlineData("SELECT COUNT(DISTINCT CONCAT_WS('-', a.n, b.n, c.n, d.n, e.n, SPACE(900), '.')) FROM {0}")]
    public async Task Query_ThatIsGreedy_IsStoppedAndTheServerGoesOn(string sql)
    {
        using var warehouse = Numbers();
        using var host = Serve(warehouse, new() { MemoryBytes = 64 << 20 });

        await Fails(Post(host, sql.Replace("{0}", Billions, StringComparison.Ordinal)), "64 MB of memory");

        Assert.Equal("n\n0\n", await Text(host.Client.GetAsync("api/views/core.number.csv?n=0", Cancellation)));
    }
}

public sealed class ServerQueryLimitTests() : QueryLimitTests(EngineKind.Server);

public abstract class QueryLimitTests(EngineKind kind)
{
    private protected const string Billions =
        "core.number AS a, core.number AS b, core.number AS c, core.number AS d, core.number AS e";

    private const string Endless = $"SELECT MAX(a.n + b.n + c.n + d.n + e.n) AS most FROM {Billions}";

    private protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task QueryAndDownload_OverTheirTime_AreStopped()
    {
        var time = TimeSpan.FromSeconds(0.5);
        using var warehouse = Numbers();
        using var host = Serve(
            warehouse,
            new()
            {
                QueryTime = time,
                DownloadTime = time,
                MemoryBytes = long.MaxValue,
            }
        );

        await Fails(Post(host, Endless), "limit of 0.5 s");
        await Fails(host.Client.GetAsync("api/views/core.endless.csv", Cancellation), "--download-seconds");
    }

    /// <summary>Three queries take every turn, so the last is answered only if one of them has stopped.</summary>
    [Fact]
    public async Task Query_WhoseClientLeaves_Stops()
    {
        using var warehouse = Numbers();
        using var host = Serve(warehouse, new() { QueryTime = TimeSpan.FromHours(1), MemoryBytes = long.MaxValue });
        using var leaving = new CancellationTokenSource(TimeSpan.FromSeconds(1));

        var left = Enumerable
            .Range(0, 3)
            .Select(_ => host.Client.PostAsJsonAsync("api/query", new { sql = Endless }, leaving.Token));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(left));

        Assert.Equal("[\n  {\"n\": 1}\n]\n", await Text(Post(host, "SELECT 1 AS n")));
    }

    private protected static TestHost Serve(TestWarehouse warehouse, QueryLimits limits) =>
        new(warehouse, options: new() { Limits = limits });

    private protected static Task<HttpResponseMessage> Post(TestHost host, string sql) =>
        host.Client.PostAsJsonAsync("api/query", new { sql }, Cancellation);

    private protected TestWarehouse Numbers()
    {
        var warehouse = TestWarehouse.Empty(kind);
        var numbers = string.Join(", ", Enumerable.Range(0, 500).Select(number => $"({number})"));
        warehouse.Session.Execute(
            $"""
            CREATE SCHEMA core;
            GO
            CREATE TABLE core.number (n int NOT NULL);
            GO
            INSERT INTO core.number VALUES {numbers};
            GO
            CREATE VIEW core.endless AS {Endless};
            """
        );
        return warehouse;
    }
}
