using Warehouse.Database;
using Warehouse.Pipeline;
using Warehouse.Pipeline.Monitoring;
using Warehouse.Server.Hosting;

namespace Warehouse.Server.Scheduling;

/// <summary>One run, as the options and the files stand now.</summary>
internal sealed record PlannedRun(WarehouseOpener Opener, RunRequest Request);

/// <summary>Runs the pipeline at once, and then at each interval from that start. A failure does not stop it.</summary>
/// <param name="plan">Called for each run, so that the project and warehouse.json are read again.</param>
/// <param name="onError">Is told what stopped a run.</param>
internal sealed class Schedule(
    TimeSpan interval,
    Func<PlannedRun> plan,
    IStepListener listener,
    RunMonitor monitor,
    Action<Exception> onError
)
{
    /// <summary>The first time of the schedule after now. Those that a long run has missed are skipped.</summary>
    public static DateTime NextStart(DateTime firstStart, TimeSpan interval, DateTime now) =>
        firstStart.AddTicks((((now - firstStart).Ticks / interval.Ticks) + 1) * interval.Ticks);

    public void Migrate() => new PipelineRunner(plan().Opener, listener).Migrate();

    public void Keep(ServedWarehouse warehouse, RunState state, CancellationToken cancellation)
    {
        var firstStart = DateTime.UtcNow;
        while (!cancellation.IsCancellationRequested)
        {
            state.Change(moment => new(StartedAtUtc: DateTime.UtcNow, Unrecorded: moment.Unrecorded));
            try
            {
                monitor.Watch(() => RunOnce(warehouse, state));
            }
            catch (Exception error)
            {
                if (cancellation.IsCancellationRequested)
                {
                    return;
                }

                onError(error);
            }

            var next = NextStart(firstStart, interval, DateTime.UtcNow);
            warehouse.NoteChange();
            state.Change(_ => new(NextRunAtUtc: next, Unrecorded: monitor.Unrecorded));

            // An idle process would keep the memory of its training until the next run.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            cancellation.WaitHandle.WaitOne(TimeUntil(next));
        }
    }

    /// <summary>Rounded up, because a run that started early would be followed by another at once.</summary>
    private static TimeSpan TimeUntil(DateTime utc) =>
        TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling((utc - DateTime.UtcNow).TotalMilliseconds)));

    private bool RunOnce(ServedWarehouse warehouse, RunState state)
    {
        var (opener, request) = plan();
        var definitions = opener.Definitions;
        var feedback = opener.Feedback with { StepStarted = StartStep, Progress = ShowProgress };
        return new PipelineRunner(opener with { Feedback = feedback }, listener).RunAll(request, monitor);

        void StartStep(string step)
        {
            // The report's pages may read views of the project, so they change only once those are deployed.
            if (state.Now.Step == "migrate" && step != "migrate")
            {
                warehouse.Use(definitions);
            }

            warehouse.NoteChange();
            state.Change(moment => moment with { Step = step, Progress = null });
        }

        void ShowProgress(StepProgress progress)
        {
            state.Change(moment => moment with { Progress = progress });
            opener.Feedback.Progress(progress);
        }
    }
}
