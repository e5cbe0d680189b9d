using System.Text.Json.Nodes;
using Warehouse.Fetcher;

namespace Warehouse.EndToEnd.Fetching;

public sealed class OpenMeteoTests : FetchTest
{
    [Fact]
    public void OldMonths_AreNewYorksOwnHoursAndAreAskedForOnce()
    {
        Fetch("weather", null, "2024-10", "2024-11");

        Assert.Equal(["loaded|744", "loaded|721"], Load());
        Assert.Equal(
            ["2024-10-01 00:00:00|2024-11-30 23:00:00"],
            Loaded.Rows("SELECT MIN(observed_at), MAX(observed_at) FROM staging.weather")
        );
        Assert.All(Fetch("weather", null, "2024-10", "2024-11"), file =>
            Assert.Equal(FetchOutcome.Unchanged, file.Outcome)
        );
        Assert.Empty(Publishers.Server.Requests);
    }

    [Fact]
    public void Forecast_EveryIssueIsKept_AndNoneIsAnObservation()
    {
        const string Observed = "10|2025-03-01 00:00:00|2025-03-13 19:00:00";
        Publishers.ObservedUntil = new(2025, 3, 14);
        Assert.Equal(["open-meteo-forecast-20250320T120000Z.json New"], Outcomes(Fetch("weather", "forecast")));
        Assert.Equal(
            ["open-meteo-observed-2025-03.json New", "2025-04 NotPublished"],
            Outcomes(Fetch("weather", null, "2025-03", "2025-04"))
        );
        Clock.Now = Clock.Now.AddHours(1);
        Assert.Equal(["open-meteo-forecast-20250320T120000Z.json Unchanged"], Outcomes(Fetch("weather", "forecast")));
        Publishers.Forecast = 16;
        Fetch("weather", "forecast");
        Load();
        Loaded.Transform();
        Assert.Equal([Observed], Spans("core.weather_hour"));
        Assert.Equal([Observed, "16|2025-03-13 20:00:00|2025-04-03 19:00:00"], Spans("features.weather_hour"));

        // In the same second, the forecast goes back to its first values.
        Publishers.Forecast = 15;
        Fetch("weather", "forecast");
        Clock.Now = Clock.Now.AddDays(3);
        Publishers.ObservedUntil = new(2025, 3, 17);
        Fetch("weather", null, "2025-03");
        Assert.Single(Load(), load => load.StartsWith("replaced", StringComparison.Ordinal));
        Loaded.Transform();
        Assert.Equal(
            ["2025-03-20 12:00:00|15|600", "2025-03-20 13:00:00|16|600", "2025-03-20 13:00:01|15|600"],
            Loaded.Rows(
                "SELECT issued_at, MAX(temperature_c), COUNT(*) FROM core.weather_forecast "
                    + "GROUP BY issued_at ORDER BY issued_at"
            )
        );
        Assert.Equal(
            ["10|2025-03-01 00:00:00|2025-03-16 19:00:00", "15|2025-03-16 20:00:00|2025-04-03 19:00:00"],
            Spans("features.weather_hour")
        );
    }

    [Fact]
    public void Answer_EndingInAnErrorOrShortOfHours_IsNotKept()
    {
        Retries = 1;
        Publishers.Spoil(
            _ => true,
            reply => reply with { Body = [.. reply.Body[..900], .. "Unexpected error while streaming data"u8] },
            reply =>
            {
                var answer = JsonNode.Parse(reply.Body);
                answer["hourly"].AsObject().ToList().ForEach(column => column.Value.AsArray().RemoveRange(700, 68));
                return Reply.Of(200, answer.ToJsonString());
            }
        );

        Assert.Contains(
            "its 700 hours are not the 768",
            Assert.Single(Fetch("weather", null, "2024-01")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains("breaks off in an error", Assert.Single(Notes), StringComparison.Ordinal);
        Assert.Empty(Visible);
    }

    [Theory]
    [InlineData(429, "Minutely API request limit exceeded. Please try again in one minute.", "New New", 60)]
    [InlineData(429, "Hourly API request limit exceeded. Please try again in the next hour.", "Failed", 0)]
    [InlineData(429, "Daily API request limit exceeded. Please try again tomorrow.", "Failed", 0)]
    [InlineData(400, "Parameter 'hourly' is invalid.", "Failed New", 0)]
    public void Refusal_IsWaitedOutOnlyIfItLastsAMinute(int status, string reason, string outcomes, double seconds)
    {
        Publishers.Spoil(_ => true, _ => Reply.Of(status, $$"""{"error":true,"reason":"{{reason}}"}"""));

        var files = Fetch("weather", null, "2024-01", "2024-02");

        Assert.Equal(
            (outcomes, seconds),
            (string.Join(' ', files.Select(file => file.Outcome)), Clock.PausedSeconds.Sum())
        );
        Assert.Contains(reason, files[0].Message ?? Notes[0], StringComparison.Ordinal);
    }

    private string[] Spans(string view) =>
        Loaded.Rows(
            $"SELECT temperature_c, MIN(hour_start), MAX(hour_start) FROM {view} "
                + "GROUP BY temperature_c ORDER BY MIN(hour_start)"
        );
}
