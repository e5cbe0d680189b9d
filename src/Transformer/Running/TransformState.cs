using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Transformer.Running;

internal sealed record Load(int LoadId, string Source, long RowsLoaded);

/// <summary>A row of meta.transform_scope, which tells the running procedure where one load stands.</summary>
internal sealed record ScopeEntry(Load Load, bool IsHeld, bool IsChanged);

/// <summary>Why any change to the loads of a source rebuilds a procedure.</summary>
internal sealed record SourceReason(string Source, string Reason);

/// <summary>Where one transform stands against the loads of the sources behind it.</summary>
internal sealed class TransformState
{
    private readonly DeployedTransform deployed;
    private IReadOnlySet<Load> held;
    private bool isOutdated;

    /// <param name="wanted">The loads that belong in its rows.</param>
    /// <param name="held">The loads that are in its rows.</param>
    public TransformState(
        DeployedTransform deployed,
        string version,
        IReadOnlySet<Load> wanted,
        IReadOnlySet<Load> held,
        bool isFull
    )
    {
        this.deployed = deployed;
        Version = version;
        Wanted = wanted;
        isOutdated = isFull || deployed.BuiltVersion != version;
        this.held = isOutdated ? new HashSet<Load>() : held;

        var loadIds = wanted.Select(load => load.LoadId).Order();
        DataVersion = DefinitionFile.Hash($"{version} {string.Join(' ', loadIds)}");
    }

    public Transform Transform => deployed.Transform;

    public string Name => Transform.Name.ToString();

    /// <summary>A hash of all the text and settings in its lineage.</summary>
    public string Version { get; }

    /// <summary>Names its rows once it has caught up: the same text, settings and loads give the same rows.</summary>
    public string DataVersion { get; }

    public IReadOnlySet<Load> Wanted { get; }

    /// <summary>The procedures behind it that record changes. Empty if it does not read changes.</summary>
    public IReadOnlyList<string> TakesChangesFrom { get; init; } = [];

    public bool RecordsChanges => Transform.Writes.Contains(ChangeLog.Table);

    /// <summary>Its own reasons and those of the procedures behind it: it is rebuilt when they are.</summary>
    public IReadOnlyList<SourceReason> RebuildsWith { get; init; } = [];

    public bool NeedsRebuild => isOutdated || RebuildReason is not null;

    /// <summary>Why the loads that have changed cannot be redone alone, or null if they can.</summary>
    public string? RebuildReason
    {
        get
        {
            var changed = Missing.Concat(held.Except(Wanted)).Select(load => load.Source);
            var sources = changed.ToHashSet(StringComparer.OrdinalIgnoreCase);
            return RebuildsWith.FirstOrDefault(reason => sources.Contains(reason.Source))?.Reason;
        }
    }

    public IEnumerable<Load> Missing => Wanted.Except(held);

    public bool IsBehind => NeedsRebuild || !held.SetEquals(Wanted);

    public bool IsDataVersionRecorded => deployed.DataVersion == DataVersion;

    public bool HasWork(IReadOnlySet<Load> round) => isOutdated || !held.SetEquals(HeldAfter(round));

    /// <summary>Takes in a round's loads, lets go of those that are gone, and says where each load stands.</summary>
    /// <param name="isRebuilt">Its tables have been emptied, so every load is new to it.</param>
    public List<ScopeEntry> Advance(IReadOnlySet<Load> round, bool isRebuilt)
    {
        var before = isRebuilt ? new HashSet<Load>() : held;
        var after = HeldAfter(round);
        held = after;
        isOutdated = false;

        var scope = new List<ScopeEntry>();
        foreach (var load in before.Union(after))
        {
            var isHeld = after.Contains(load);
            scope.Add(new(load, isHeld, IsChanged: isHeld != before.Contains(load)));
        }

        return scope;
    }

    private HashSet<Load> HeldAfter(IReadOnlySet<Load> round) => [.. held.Union(round).Where(Wanted.Contains)];
}
