using System.Data.Common;
using System.Diagnostics;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Pipeline.Monitoring;

/// <summary>
/// Records how each full run ends, and tells the webhook of every failure and of the first success after one. Neither
/// can fail a run. One monitor may watch many runs, one after another.
/// </summary>
internal sealed class RunMonitor(WarehouseOpener warehouse, Webhook? webhook)
{
    private readonly Stopwatch clock = new();
    private RunOutcome? previous;
    private RunOutcome? current;

    /// <summary>The last run's outcome if the warehouse could not record it, as when it could not be opened.</summary>
    public RunOutcome? Unrecorded { get; private set; }

    /// <param name="run">Gives this monitor to <see cref="PipelineRunner.RunAll"/>.</param>
    public bool Watch(Func<bool> run)
    {
        clock.Restart();
        previous = Unrecorded ?? current;
        current = null;
        try
        {
            return run();
        }
        catch (Exception error) when (!warehouse.Cancellation.IsCancellationRequested)
        {
            current = OutcomeNow(Describe(error));
            RecordAfterReopening(current);
            throw;
        }
        finally
        {
            if (current is { IsSuccess: false } || (current is not null && previous is { IsSuccess: false }))
            {
                webhook?.Send(current, previous, Engines.Describe(warehouse.Target), warehouse.Feedback);
            }
        }
    }

    /// <summary>Called at the end of a run, while it still holds the writer's lock.</summary>
    public void Record(IEngine engine, IReadOnlyList<string> failures)
    {
        current = OutcomeNow(failures.Count == 0 ? null : string.Join('\n', failures));
        try
        {
            Insert(current, engine);
        }
        catch (Exception error) when (error is WarehouseException or DialectException or DbException)
        {
            Unrecorded = current;
            warehouse.Feedback.Warn($"The run's outcome could not be recorded. {error.Message}");
        }
    }

    // Only the tool's own messages are known to hold no secret.
    private static string Describe(Exception error) =>
        error switch
        {
            AggregateException { InnerException: { } first } => Describe(first),
            WarehouseException or DialectException => error.Message,
            _ => $"The run stopped with {error.GetType().Name}. Its own output says more.",
        };

    private RunOutcome OutcomeNow(string? failure)
    {
        var now = DateTime.UtcNow;
        var wholeSeconds = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond));
        var message = failure?[..Math.Min(failure.Length, RunOutcome.MostMessageLength)];
        return new(wholeSeconds, clock.Elapsed.TotalSeconds, IsSuccess: failure is null, message);
    }

    private bool Insert(RunOutcome outcome, IEngine engine)
    {
        using var session = engine.Connect(isCancellable: false);
        previous = Unrecorded ?? RunOutcome.Newest(session);
        var isInserted = outcome.TryInsert(session);
        Unrecorded = isInserted ? null : outcome;
        return isInserted;
    }

    /// <summary>The project may be what failed, so the warehouse is opened without it.</summary>
    private void RecordAfterReopening(RunOutcome outcome)
    {
        var opener = new WarehouseOpener(warehouse.Target, null, warehouse.Resources, new(), warehouse.Cancellation)
        {
            LockWait = TimeSpan.Zero,
        };
        try
        {
            if (
                !Engines.IsNewFile(opener.Target)
                && opener.Open(isReadOnly: false, open => Insert(outcome, open.Engine))
            )
            {
                return;
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The warehouse may be what failed. The run's own error is the one to show.
        }

        Unrecorded = outcome;
    }
}
