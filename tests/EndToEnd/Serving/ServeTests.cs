using System.Net;
using System.Net.Sockets;
using Warehouse.Server.Scheduling;

namespace Warehouse.EndToEnd.Serving;

public sealed class ServeTests
{
    [Fact]
    public async Task Serve_KilledInItsFirstRunOnANewFile_LosesNothingAndLeavesNoLock()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);
        var file = warehouse.Write("in/weather.csv", Inbox.TwoHoursOfWeather);
        using (var server = new ServeProcess(warehouse, "in"))
        {
            await server.StatusWhen(status => status.GetProperty("step").GetString() is "transform" or "check");
        }

        Assert.True(File.Exists($"{warehouse.Target}.server"));
        warehouse.Run("run", file, "--no-train", "--no-report").Succeeds();
        Assert.Equal(["2"], warehouse.Rows("SELECT COUNT(*) FROM core.weather_hour"));
        Assert.Equal(["1"], warehouse.Rows("SELECT COUNT(*) FROM meta.file_load WHERE status = 'loaded'"));
    }

    [Fact]
    public async Task Serve_OnAServerBetweenRuns_LetsAnotherWriterInAndNoticesIt()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Server);
        using var server = new ServeProcess(warehouse, "--every", "1h");
        var before = (await server.StatusAfterRun(isSuccess: true)).GetProperty("data_version").GetInt64();

        warehouse.Run("load", warehouse.Write("weather.csv", Inbox.TwoHoursOfWeather), "--wait", "0").Succeeds();

        var after = await server.StatusWhen(status => status.GetProperty("data_version").GetInt64() != before);
        Assert.False(after.GetProperty("is_running").GetBoolean());
    }

    [Fact]
    public void Serve_ThePortIsInUse_SaysSoAndMakesNoWarehouse()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var port = ((IPEndPoint)other.LocalEndpoint).Port;

        var result = warehouse.Run("serve", "--every", "1h", "--port", $"{port}");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"Port {port} of 127.0.0.1 is in use", result.Error);
        Assert.False(File.Exists(warehouse.Target));
    }

    [Theory]
    [InlineData("--port", "0", 1, "There is no warehouse to serve")]
    [InlineData("--port", "70000", 2, "--port takes a number")]
    [InlineData("--every", "soon", 2, "--every takes a time")]
    [InlineData("--host", "everywhere", 2, "--host takes an IP address")]
    [InlineData("--allow-host", "https://data.example/", 2, "--allow-host takes a name alone")]
    public void Serve_CannotStart_SaysWhy(string option, string value, int exitCode, string message)
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);

        var result = warehouse.Run("serve", option, value);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(message, result.Error);
        Assert.False(File.Exists(warehouse.Target));
    }

    [Theory]
    [InlineData(5, 60)]
    [InlineData(60, 120)]
    [InlineData(150, 180)]
    public void NextStart_AfterARunOfAnyLength_IsTheNextWholeInterval(int endMinute, int nextMinute)
    {
        var start = new DateTime(2024, 1, 1);

        var next = Schedule.NextStart(start, TimeSpan.FromHours(1), start.AddMinutes(endMinute));

        Assert.Equal(start.AddMinutes(nextMinute), next);
    }
}
