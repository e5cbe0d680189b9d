using System.Diagnostics;
using System.Text.Json;
using Warehouse.Benchmarks.Measuring;

namespace Warehouse.Benchmarks.Jobs;

/// <summary>
/// Reads from `serve` throughout its first run on a new file, and then times a filtered page, for one client and for
/// twenty at once. It loads the folder that WAREHOUSE_BENCHMARK_DATA names, else generated taxi and bike trips.
/// </summary>
internal sealed class ServeJob(Lab lab)
{
    private const string Announcement = "Listening on ";
    private const string Chart = "api/report/rows/taxis/where-do-trips-begin";
    private const int Clients = 20;
    private const int RequestsEach = 10;
    private const int DaysInPeriod = 30;

    private static readonly DateOnly FirstDay = new(2021, 1, 1);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private int pagesAsked;

    public void Run()
    {
        using var server = lab.Start(["serve", .. Inputs(), "--port", "0"]);
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            client.BaseAddress = UrlOf(server);
            Measure(client).GetAwaiter().GetResult();
            server.Refresh();
            Console.WriteLine($"Peak memory: {server.PeakWorkingSet64 >> 20:N0} MB.");
        }
        finally
        {
            server.Kill();
            server.WaitForExit();
        }
    }

    private static Uri UrlOf(Process server)
    {
        while (server.StandardOutput.ReadLine() is { } line)
        {
            if (line.StartsWith(Announcement, StringComparison.Ordinal))
            {
                // The server would stall once the pipe was full.
                _ = server.StandardOutput.ReadToEndAsync();
                return new Uri(line[Announcement.Length..]);
            }
        }

        throw new InvalidOperationException("The server ended before it listened.");
    }

    private static async Task<Reading> Read(HttpClient client, string path)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            using var response = await client.GetAsync(path);
            var body = await response.Content.ReadAsStringAsync();
            var error = response.IsSuccessStatusCode ? null : $"{path}: {(int)response.StatusCode} {body}";
            return new(clock.Elapsed.TotalSeconds, error);
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            return new(clock.Elapsed.TotalSeconds, $"{path}: {error.Message}");
        }
    }

    private static void Print(string what, IEnumerable<Reading> readings)
    {
        var sorted = readings.OrderBy(reading => reading.Seconds).ToList();
        var errors = sorted.Select(reading => reading.Error).OfType<string>().ToList();
        Console.WriteLine(
            $"| {what} | {sorted.Count} | {errors.Count} | {sorted[sorted.Count / 2].Seconds:0.000} s "
                + $"| {sorted[sorted.Count * 95 / 100].Seconds:0.000} s | {sorted[^1].Seconds:0.000} s |"
        );
        if (errors.Count > 0)
        {
            Console.WriteLine($"For example, {errors[0]}");
        }
    }

    private IEnumerable<string> Inputs()
    {
        if (Environment.GetEnvironmentVariable("WAREHOUSE_BENCHMARK_DATA") is { Length: > 0 } folder)
        {
            return [Path.GetFullPath(folder)];
        }

        var taxis = DataSet.Taxis(2_000_000) with { FirstMonth = FirstDay };
        return taxis.Write(lab).Concat(DataSet.Bikes(1_000_000).Write(lab)).Select(file => file.Path);
    }

    private async Task Measure(HttpClient client)
    {
        Console.WriteLine("| Reads | Requests | Errors | Median | 95th percentile | Slowest |");
        await ReadDuringTheRun(client);
        Print("A filtered page, one client", await ReadPages(client, Clients));

        var together = Enumerable.Range(0, Clients).Select(_ => ReadPages(client, RequestsEach));
        Print($"A filtered page, {Clients} clients", (await Task.WhenAll(together)).SelectMany(readings => readings));
    }

    private async Task ReadDuringTheRun(HttpClient client)
    {
        var readings = new List<(string Step, Reading Reading)>();
        while (true)
        {
            var status = JsonElement.Parse(await client.GetStringAsync("api/status"));
            if (status.GetProperty("last_run") is { ValueKind: JsonValueKind.Object } outcome)
            {
                foreach (var group in readings.GroupBy(read => read.Step, read => read.Reading))
                {
                    Print($"During {group.Key}", group);
                }

                Console.WriteLine($"The run: {outcome}");
                return;
            }

            var step = status.GetProperty("step").GetString() ?? "the start";
            foreach (var path in (string[])[NextPage(), "api/views/answers.loads.json", "metrics"])
            {
                readings.Add((step, await Read(client, path)));
                await Task.Delay(Pause);
            }
        }
    }

    private async Task<List<Reading>> ReadPages(HttpClient client, int count)
    {
        var readings = new List<Reading>();
        while (readings.Count < count)
        {
            readings.Add(await Read(client, NextPage()));
        }

        return readings;
    }

    /// <summary>Each request asks for dates of its own, about January 2021, so that no cache can answer it.</summary>
    private string NextPage()
    {
        var (earlier, later) = Math.DivRem(Interlocked.Increment(ref pagesAsked) - 1, DaysInPeriod);
        var from = FirstDay.AddDays(-earlier);
        var to = FirstDay.AddDays(DaysInPeriod + later);
        return $"{Chart}?from={from:yyyy-MM-dd}&to={to:yyyy-MM-dd}&colour=green";
    }

    private sealed record Reading(double Seconds, string? Error);
}
