using Warehouse.Database.Files;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>
/// Saves a snapshot of a live feed at each interval, until it is cancelled or the disk is full. Times are measured from
/// its start on a steady clock, so neither slow answers nor a change of the machine's time move the schedule.
/// </summary>
/// <param name="onSaved">Is told of each new file.</param>
internal sealed class FeedRecorder(FetchContext context, TimeSpan interval, Action<FetchResult> onSaved)
{
    private static readonly TimeSpan DiscoveryInterval = TimeSpan.FromHours(1);
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private readonly SnapshotFolder folder = new(context.Settings.Into);
    private readonly long startTimestamp = context.Clock.GetTimestamp();
    private readonly FaultLog statusFaults = new(context, Discovery.StatusFeed);
    private readonly FaultLog informationFaults = new(context, Discovery.InformationFeed);
    private Discovery? discovery;
    private TimeSpan discoveryDue;
    private TimeSpan statusDue;
    private TimeSpan informationDue;

    public RecordingTotals Totals
    {
        get => field ??= new(folder.Root);
        private set;
    }

    private TimeSpan Elapsed => context.Clock.GetElapsedTime(startTimestamp);

    public void Run()
    {
        folder.Create();
        context.Feedback.Note($"Recording into {folder.Root}. Press Ctrl-C to stop.");

        // The schedule does the retrying, so that a long fault is reported once.
        using var feed = new GbfsPublisher(
            context with
            {
                Settings = context.Settings with { Retries = 0 },
                IdleTimeout = context.IdleTimeout < LongestSilence ? context.IdleTimeout : LongestSilence,
            }
        );
        while (!context.Cancellation.IsCancellationRequested)
        {
            if (RecordStatus(feed) is { } statusTime)
            {
                RecordInformation(feed, statusTime);
            }

            WaitUntil(statusDue);
        }
    }

    private static TimeSpan Later(TimeSpan first, TimeSpan second) => first > second ? first : second;

    private static TimeSpan Earlier(TimeSpan first, TimeSpan second) => first < second ? first : second;

    /// <summary>Saves the status, and sets when it is next due. Returns its time, or null after a fault.</summary>
    private DateTimeOffset? RecordStatus(GbfsPublisher feed)
    {
        try
        {
            var status = feed.ReadStatus(Discover(feed).Status);
            statusDue = Later(NextBeat(), Elapsed + status.Ttl);
            if (folder.KeepStatus(status) is { Outcome: FetchOutcome.New } saved)
            {
                Totals = Totals with { Snapshots = Totals.Snapshots + 1 };
                onSaved(saved);
            }

            statusFaults.Succeeded();
            return status.Time;
        }
        catch (Exception error) when (!WriteFault.IsLackOfRoom(error))
        {
            statusDue = Later(statusDue, AfterFault(error, statusFaults));
            return null;
        }
    }

    private void RecordInformation(GbfsPublisher feed, DateTimeOffset statusTime)
    {
        if (discovery?.Information is not { } address || Elapsed < informationDue)
        {
            return;
        }

        try
        {
            var information = feed.ReadInformation(address);
            informationDue = Elapsed + information.Ttl;
            if (folder.KeepInformation(information, statusTime) is { Outcome: FetchOutcome.New } saved)
            {
                Totals = Totals with { StationLists = Totals.StationLists + 1 };
                onSaved(saved);
            }

            informationFaults.Succeeded();
        }
        catch (Exception error) when (!WriteFault.IsLackOfRoom(error))
        {
            informationDue = Later(informationDue, AfterFault(error, informationFaults));
        }
    }

    private Discovery Discover(GbfsPublisher feed)
    {
        if (discovery is not null && Elapsed < discoveryDue)
        {
            return discovery;
        }

        var isFirst = discovery is null;
        try
        {
            discovery = feed.Discover();
        }
        catch (FetchException error) when (discovery is not null && error.RetryAfter is null)
        {
            // The addresses that are known may well still work. If they do not, that is the fault to report.
            return discovery;
        }

        discoveryDue = Elapsed + Later(DiscoveryInterval, discovery.Ttl);
        if (isFirst && discovery.Information is null)
        {
            context.Feedback.Warn(GbfsPublisher.NoInformationWarning);
        }

        return discovery;
    }

    /// <summary>Reports a fault, and returns when to try again.</summary>
    private TimeSpan AfterFault(Exception error, FaultLog log)
    {
        // A request that was cancelled is the end of the recording, and no fault.
        if (context.Cancellation.IsCancellationRequested)
        {
            return Elapsed;
        }

        log.Failed(error);
        Totals = Totals with { FailedAttempts = Totals.FailedAttempts + 1 };

        // The files may have moved.
        discoveryDue = TimeSpan.Zero;

        var soonest = Earlier(NextBeat(), Elapsed + PauseAfterFault);
        var askedWait = (error as FetchException)?.RetryAfter ?? TimeSpan.Zero;
        return Later(soonest, Elapsed + Earlier(askedWait, LongestRetryAfter));
    }

    /// <summary>The next whole number of intervals from the start. Beats that were missed are not made up.</summary>
    private TimeSpan NextBeat() => TimeSpan.FromTicks(((Elapsed.Ticks / interval.Ticks) + 1) * interval.Ticks);

    private void WaitUntil(TimeSpan due)
    {
        // A timer counts whole milliseconds, and may fire a little early.
        while (Elapsed < due && !context.Cancellation.IsCancellationRequested)
        {
            var wait = Later(due - Elapsed, TimeSpan.FromMilliseconds(1));
            Task.Delay(wait, context.Clock, context.Cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
                .GetAwaiter()
                .GetResult();
        }
    }
}
