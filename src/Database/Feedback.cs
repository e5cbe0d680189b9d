namespace Warehouse.Database;

/// <summary>Where a stage sends notes, warnings and progress, from any thread. Results are returned instead.</summary>
internal sealed record Feedback
{
    public Action<string> Note { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Is given the name of each step of the pipeline, as meta.run has it.</summary>
    public Action<string> StepStarted { get; init; } = _ => { };

    public Action<StepProgress> Progress { get; init; } = _ => { };
}

internal readonly record struct StepProgress(string Step, long Done, long Total, string Unit);
