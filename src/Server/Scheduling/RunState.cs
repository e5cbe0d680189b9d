using Warehouse.Database;
using Warehouse.Pipeline.Monitoring;

namespace Warehouse.Server.Scheduling;

/// <summary>What the schedule is doing at one moment.</summary>
/// <param name="StartedAtUtc">Null between runs.</param>
/// <param name="Unrecorded">The last run's outcome, where the warehouse could not record it.</param>
internal sealed record RunMoment(
    DateTime? StartedAtUtc = null,
    string? Step = null,
    StepProgress? Progress = null,
    DateTime? NextRunAtUtc = null,
    RunOutcome? Unrecorded = null
);

/// <summary>Passes the schedule's state from the threads of a run to those of the requests.</summary>
internal sealed class RunState
{
    private readonly Lock gate = new();

    public RunMoment Now { get; private set; } = new();

    public void Change(Func<RunMoment, RunMoment> change)
    {
        lock (gate)
        {
            Now = change(Now);
        }
    }
}
