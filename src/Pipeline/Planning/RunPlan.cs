using Warehouse.Pipeline.Comparing;

namespace Warehouse.Pipeline.Planning;

/// <summary>What the next run would do to a warehouse, apart from loading, and the faults that would stop it.</summary>
internal sealed record RunPlan
{
    public IReadOnlyList<string> Migrations { get; init; } = [];

    public IReadOnlyList<string> Created { get; init; } = [];

    /// <summary>The transforms whose own text has changed, and not those that are only made again.</summary>
    public IReadOnlyList<string> Altered { get; init; } = [];

    public IReadOnlyList<string> Dropped { get; init; } = [];

    /// <summary>The settings tables whose rows would be replaced by their files'.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>The procedures whose tables would be emptied and filled again.</summary>
    public IReadOnlyList<string> Rebuilt { get; init; } = [];

    /// <summary>The other procedures that would run, to take in or let go of loads.</summary>
    public IReadOnlyList<string> Updated { get; init; } = [];

    public IReadOnlyList<WaitingLoad> WaitingLoads { get; init; } = [];

    public IReadOnlyList<Mistake> Mistakes { get; init; } = [];

    /// <summary>What the embedded engine refused, and a server may take.</summary>
    public IReadOnlyList<Mistake> Unchecked { get; init; } = [];

    /// <summary>The tables and views that would differ. Null unless the change was built aside.</summary>
    public IReadOnlyList<ObjectDifference>? Differences { get; init; }
}

internal sealed record WaitingLoad(int LoadId, string Source, string FileName);
