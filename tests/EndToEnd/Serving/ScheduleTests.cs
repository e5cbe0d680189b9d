namespace Warehouse.EndToEnd.Serving;

public sealed class EmbeddedScheduleTests() : ScheduleTests(EngineKind.Embedded);

public sealed class ServerScheduleTests() : ScheduleTests(EngineKind.Server);

public abstract class ScheduleTests(EngineKind kind)
{
    [Fact]
    public async Task Serve_AProjectBreaksAndIsMended_KeepsAnsweringAndRecovers()
    {
        const string View = "project/transforms/hours.sql";
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Write("in/weather.csv", Inbox.TwoHoursOfWeather);
        warehouse.Write(View, "CREATE VIEW answers.hours AS SELECT FROM;");
        using var server = new ServeProcess(warehouse, "in", "--every", "2s", "--project", "project");

        var failed = await server.StatusAfterRun(isSuccess: false);
        warehouse.Write(View, "CREATE VIEW answers.hours AS SELECT COUNT(*) AS hours FROM core.weather_hour;");
        var mended = await server.StatusAfterRun(isSuccess: true);

        Assert.Contains("hours.sql", failed.GetProperty("last_run").GetProperty("message").GetString());
        Assert.NotEqual(failed.GetProperty("data_version").GetInt64(), mended.GetProperty("data_version").GetInt64());
        Assert.EndsWith("Z", mended.GetProperty("next_run_at_utc").GetString());
        server.Terminate().Succeeds();
        Assert.Equal(["2"], warehouse.Rows("SELECT hours FROM answers.hours"));
    }
}
