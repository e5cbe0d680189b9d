using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Warehouse.EndToEnd.Serving;

/// <summary>`warehouse serve` in a process of its own, on a free loopback port, for locks, signals and kills.</summary>
internal sealed class ServeProcess : IDisposable
{
    private const string Announcement = "Listening on ";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly Task<string> error;
    private readonly Task<string> output;

    public ServeProcess(TestWarehouse warehouse, params string[] args)
    {
        process = warehouse.Start(["serve", "--port", "0", "--no-train", "--no-report", .. args]);
        error = process.StandardError.ReadToEndAsync();
        string line;
        do
        {
            line = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(error.Result);
        } while (!line.StartsWith(Announcement, StringComparison.Ordinal));

        output = process.StandardOutput.ReadToEndAsync();
        Client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(line[Announcement.Length..]) };
    }

    public HttpClient Client { get; }

    public int Id => process.Id;

    /// <summary>Asks for the status until it passes the test. Every read meanwhile must succeed.</summary>
    public async Task<JsonElement> StatusWhen(Func<JsonElement, bool> isReached)
    {
        using var timeout = new CancellationTokenSource(Patience);
        while (true)
        {
            var status = JsonElement.Parse(await Client.GetStringAsync("api/status", timeout.Token));
            if (isReached(status))
            {
                return status;
            }

            Assert.Contains("\nwarehouse_up 1\n", await Client.GetStringAsync("metrics", timeout.Token));
            await Task.Delay(TimeSpan.FromMilliseconds(200), timeout.Token);
        }
    }

    public Task<JsonElement> StatusAfterRun(bool isSuccess) =>
        StatusWhen(status =>
            status.GetProperty("last_run") is { ValueKind: JsonValueKind.Object } last
            && last.GetProperty("is_success").GetBoolean() == isSuccess
            && !status.GetProperty("is_running").GetBoolean()
        );

    public ToolResult Terminate()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Sends SIGTERM, which Windows lacks.");
        using var signal = Process.Start("sh", ["-c", "kill -TERM $0", Id.ToString(CultureInfo.InvariantCulture)]);
        Assert.True(process.WaitForExit(Patience));
        return new(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Kills the process, if it still runs.</summary>
    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        Client.Dispose();
    }
}
