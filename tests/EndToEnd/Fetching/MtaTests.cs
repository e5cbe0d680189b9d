using Warehouse.Fetcher;

namespace Warehouse.EndToEnd.Fetching;

public sealed class MtaTests : FetchTest
{
    public MtaTests() =>
        Publishers.Ridership.AddRange([
            ("2024-12-31T23", "1", 1),
            ("2025-01-01T00", "1", 2),
            ("2025-01-01T00", "2", 3),
            ("2025-01-01T01", "1", 4),
            ("2025-01-31T23", "1", 5),
        ]);

    [Fact]
    public void Months_OfTwoDataSets_LoadAndAreReplacedWhenRevised()
    {
        Assert.Equal(
            ["mta-subway-ridership-2024-12.csv New", "mta-subway-ridership-2025-01.csv New", "2025-02 NotPublished"],
            Outcomes(Fetch("subway_ridership", null, "2024-12", "2025-02"))
        );
        Assert.Equal(["loaded|1", "loaded|4"], Load());
        Assert.Equal(FetchOutcome.Unchanged, January().Outcome);
        Assert.Single(Publishers.Server.Requests);

        Publishers.Ridership[2] = ("2025-01-01T00", "2", 30);

        Assert.Equal(FetchOutcome.Updated, January().Outcome);
        Assert.Equal(["loaded|1", "replaced|4", "loaded|4"], Load());
        Assert.Equal(["42"], Loaded.Rows("SELECT CAST(SUM(ridership) AS int) FROM staging.subway_ridership"));
    }

    [Fact]
    public void Range_FromTheOldestDataSetIntoTheNext_TakesEachMonthFromItsOwn()
    {
        Publishers.Ridership.AddRange([("2019-12-31T23", "1", 7), ("2020-01-01T00", "1", 8)]);

        Assert.Equal(
            ["mta-subway-ridership-2019-12.csv New", "mta-subway-ridership-2020-01.csv New"],
            Outcomes(Fetch("subway_ridership", null, "2019-12", "2020-01"))
        );
        Assert.Equal(["loaded|1", "loaded|1"], Load());
        Assert.Equal(
            ["2019-12-31 23:00:00|7", "2020-01-01 00:00:00|8"],
            Loaded.Rows("SELECT observed_at, ridership FROM staging.subway_ridership ORDER BY observed_at")
        );
    }

    [Fact]
    public void Range_FromBeforeTheOldestDataSet_StartsWithItsPartOfAMonth()
    {
        Publishers.Ridership.Add(("2017-01-13T00", "1", 7));

        Assert.Equal(
            ["2016-12 BeforeFirst", "mta-subway-ridership-2017-01.csv New"],
            Outcomes(Fetch("subway_ridership", null, "2016-12", "2017-01"))
        );
    }

    [Theory]
    [InlineData("2018-06", "t69i-h2me")]
    [InlineData("2020-06", "wujg-7c2s")]
    public void Month_LongPastWithNoRows_FailsAndNamesItsDataSet(string month, string dataSet)
    {
        var result = Assert.Single(Fetch("subway_ridership", null, month));

        Assert.Equal(FetchOutcome.Failed, result.Outcome);
        Assert.Contains($"{dataSet}.csv has no rows for {month}", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Page_AcceptedThrottledCutOrEndingInAnError_IsAskedForAgain()
    {
        Retries = 4;
        Publishers.Spoil(
            request => request.Query("$offset") == "2",
            _ => Reply.Of(202, """{"message":"Still working"}"""),
            _ => Reply.Of(429, """{"message":"Too many requests"}"""),
            reply => reply with { CutAt = 70 },
            reply => reply with { Body = [.. reply.Body, .. "{\"error\":true}\n"u8] }
        );

        Assert.Equal(5, File.ReadAllLines(January().Path).Length);
        Assert.Equal(4, Clock.PausedSeconds.Count);
    }

    [Fact]
    public void Month_WithFewerRowsThanCounted_IsNotKept()
    {
        Publishers.Fault = (request, reply) => request.Query("$offset") == "2" ? Reply.Of(200, "\n") : reply;

        Assert.Contains("counts 4 rows, but sent 3", January().Message, StringComparison.Ordinal);
        Assert.Empty(Visible);
    }

    [Fact]
    public void Month_RevisedDuringTheDownload_StartsAgain()
    {
        Publishers.Spoil(
            request => IsPageFrom(request, "2025-01-20"),
            reply =>
            {
                Publishers.Ridership[1] = ("2025-01-01T00", "1", 77);
                return reply;
            }
        );

        Assert.Contains("\"77\"", File.ReadAllText(January().Path), StringComparison.Ordinal);
    }

    [Fact]
    public void Month_Interrupted_CarriesOnFromItsLastWholeDay()
    {
        Retries = 0;
        Publishers.Spoil(
            request => IsPageFrom(request, "2025-01-31") && request.Query("$offset") == "1",
            _ => Reply.Of(500, "")
        );
        Assert.Equal(FetchOutcome.Failed, January().Outcome);

        Assert.Equal(5, File.ReadAllLines(January().Path).Length);
        Assert.DoesNotContain(Publishers.Server.Requests, request => IsPageFrom(request, "2025-01-01"));
    }

    [Fact]
    public void Server_WithoutTotals_HasTheMonthDownloadedAndCompared()
    {
        Publishers.Fault = (request, reply) =>
            request.Query("$select") is not (null or "count(*)")
                ? Reply.Of(400, """{"message":"No such column"}""")
                : reply;
        January();
        Assert.Equal(FetchOutcome.Unchanged, January().Outcome);

        Publishers.Ridership[2] = ("2025-01-01T00", "2", 9);

        Assert.Equal(FetchOutcome.Updated, January().Outcome);
    }

    [Fact]
    public void Token_EchoedByTheServer_ReachesNoMessageOrFile()
    {
        Token = "hunter2";
        Publishers.Spoil(
            request => request.Query("$offset") == "2",
            _ => Reply.Of(429, """{"message":"Slow down, hunter2"}"""),
            _ => Reply.Of(403, """{"message":"Invalid app_token hunter2"}""")
        );

        var message = January().Message;

        Assert.Contains("Invalid app_token ***", message, StringComparison.Ordinal);
        Assert.All(Publishers.Server.Requests, request => Assert.Equal(Token, request.Header("X-App-Token")));
        Assert.DoesNotContain(
            Token,
            string.Concat([
                message,
                .. Notes,
                .. Directory.GetFiles(Scratch, "*", SearchOption.AllDirectories).Select(File.ReadAllText),
            ]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Token_IsNotCarriedThroughARedirect()
    {
        Token = "hunter2";
        using var elsewhere = new LoopbackServer(_ => Reply.Of(404, ""));
        Publishers.Fault = (_, _) => Reply.Of(302, "", $"Location: {elsewhere.Url}/");

        Assert.Contains("it answered 302", January().Message, StringComparison.Ordinal);
        Assert.Empty(elsewhere.Requests);
    }

    private static bool IsPageFrom(Request request, string day) =>
        request.Query("$offset") is not null
        && request.Query("$where").Contains($">= '{day}", StringComparison.Ordinal);

    private FetchResult January() => Assert.Single(Fetch("subway_ridership", null, "2025-01"));
}
