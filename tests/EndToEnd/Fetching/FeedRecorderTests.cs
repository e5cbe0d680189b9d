using System.Globalization;
using System.Text.Json;
using Warehouse.Cli;
using Warehouse.Fetcher;
using Warehouse.Fetcher.Gbfs;

namespace Warehouse.EndToEnd.Fetching;

public sealed class FeedRecorderTests : DocksTest
{
    private readonly SkippingClock clock = new();
    private readonly List<string> messages = [];
    private readonly List<double> statusSeconds = [];

    [Fact]
    public void Run_SlowAnswers_KeepTheBeatAndRediscoverHourly()
    {
        var totals = Record("30m", snapshots: 5, (_, reply) =>
        {
            clock.Skip(TimeSpan.FromSeconds(7));
            return reply;
        });

        // The first and the fourth come after a slow discovery file.
        Assert.Equal([7, 1800, 3600, 5407, 7200], statusSeconds);
        Assert.Equal(new RecordingTotals(Path.Combine(Folder, "docks"), Snapshots: 5, StationLists: 1), totals);
        Assert.Empty(messages);
    }

    [Fact]
    public void Run_TtlLongerThanTheInterval_WaitsForIt()
    {
        Feed.Ttl = 70;

        Record("30s", snapshots: 3, (_, reply) => reply);

        Assert.Equal([0, 70, 140], statusSeconds);
    }

    [Fact]
    public void Run_FaultsFromTheStart_AreReportedOnceAndOutlived()
    {
        var faults = new Queue<Func<Reply, Reply>>([
            _ => Reply.Of(503, ""),
            reply => reply with { CutAt = 20 },
            _ => Reply.Of(200, "<html>"),
            _ => Reply.Of(404, ""),
            _ => Reply.Of(429, "", "Retry-After: 100"),
            _ => Reply.Of(429, "", "Retry-After: 400"),
        ]);

        var totals = Record("5m", snapshots: 2, (_, reply) => faults.TryDequeue(out var fault) ? fault(reply) : reply);

        Assert.Equal([740, 900], statusSeconds);
        Assert.Equal(6, totals.FailedAttempts);
        Assert.Equal(
            [
                $"2024-03-12 00:00:00 UTC: The discovery file at {new Uri(Feed.Url).Authority}: it answered 503. "
                    + "The recorder keeps trying.",
                "2024-03-12 00:12:20 UTC: Recording station_status again, after 6 failed attempts.",
            ],
            messages
        );
    }

    [Fact]
    public void Run_TheStatusMoves_FindsItAgain()
    {
        Record("5m", snapshots: 2, (request, reply) =>
        {
            if (request.Path != "/v/status" || clock.Seconds == 0 || request.Query("moved") is not null)
            {
                return reply;
            }

            Feed.Listing = FakeFeed.Feeds.Replace("\"status\"", "\"status?moved=1\"", StringComparison.Ordinal);
            return Reply.Of(404, "");
        });

        Assert.Equal([0, 300, 360], statusSeconds);
    }

    [Fact]
    public void Run_OnlyTheStatusStillAnswers_KeepsRecordingOnTheBeat()
    {
        Record("5m", snapshots: 4, (request, reply) =>
            request.Path == "/v/status" || clock.Seconds == 0 ? reply : Reply.Of(500, "")
        );

        Assert.Equal([0, 300, 600, 900], statusSeconds);
        Assert.Contains("station_information at", Assert.Single(messages), StringComparison.Ordinal);
    }

    [Fact]
    public void Command_StoppedInMidRequest_Exits0WithItsTotals()
    {
        using var stop = new CancellationTokenSource();
        Feed.Fault = (request, reply) =>
        {
            if (request.Path != "/v/stations")
            {
                return reply;
            }

            stop.Cancel();
            return reply with { CutAt = 5 };
        };
        using var output = new StringWriter();
        using var error = new StringWriter();
        string[] args = ["fetch", "docks", "--every", "1h", "--config", WriteSettings(), "--json", "--quiet"];

        var exitCode = WarehouseTool.Run(args, new(output, error), stop.Token);

        Assert.Equal(0, exitCode);
        Assert.Empty(error.ToString());
        using var document = JsonDocument.Parse(output.ToString());
        Assert.Equal(1, document.RootElement.GetProperty("recording").GetProperty("snapshots").GetInt32());
        Assert.Equal(["docks/2024-03-12/1710282230_status.json.gz"], Saved);
    }

    /// <summary>Records a feed whose time follows the clock, until so many snapshots are saved.</summary>
    private RecordingTotals Record(string interval, int snapshots, Func<Request, Reply, Reply> fault)
    {
        // The time limit only keeps a broken recorder from hanging the tests.
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        Feed.Time = UnixTime();
        Feed.Fault = (request, reply) =>
        {
            if (request.Path != "/v/status")
            {
                return fault(request, reply);
            }

            statusSeconds.Add(clock.Seconds);
            Feed.Time = UnixTime();
            return fault(request, Reply.Of(200, Feed.Status));
        };
        var settings = new FetchSettings
        {
            Into = Folder,
            Urls = new() { Gbfs = Feed.Url },
        };
        var context = new FetchContext(settings, new() { Note = messages.Add, Warn = messages.Add }, stop.Token)
        {
            Clock = clock,
        };
        var recorder = new FeedRecorder(context, RecordingInterval.Parse(interval), StopAtLastSnapshot);
        recorder.Run();
        messages.RemoveAll(message => message.StartsWith("Recording into", StringComparison.Ordinal));
        return recorder.Totals;

        string UnixTime() => clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);

        void StopAtLastSnapshot(FetchResult file)
        {
            if (Saved.Count(name => name.Contains("_status", StringComparison.Ordinal)) == snapshots)
            {
                stop.Cancel();
            }
        }
    }

    /// <summary>A clock that stands still, except that it jumps to the end of each pause.</summary>
    private sealed class SkippingClock : TimeProvider
    {
        private static readonly DateTimeOffset Start = new(2024, 3, 12, 0, 0, 0, TimeSpan.Zero);
        private long ticks;

        public double Seconds => TimeSpan.FromTicks(GetTimestamp()).TotalSeconds;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public void Skip(TimeSpan time) => Interlocked.Add(ref ticks, time.Ticks);

        public override long GetTimestamp() => Interlocked.Read(ref ticks);

        public override DateTimeOffset GetUtcNow() => Start.AddTicks(GetTimestamp());

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            Skip(dueTime);
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
