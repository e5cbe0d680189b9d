namespace Warehouse.Transformer.Running;

/// <summary>Why any change to the loads of a source rebuilds a procedure.</summary>
internal sealed record SourceReason(string Source, string Reason);

/// <summary>Where one transform stands against the loads of the sources behind it.</summary>
internal sealed class TransformState
{
    private readonly DeployedTransform deployed;
    private readonly SourceLoads wanted;
    private readonly TransformLoads loads;

    /// <param name="wanted">The loads that belong in its rows.</param>
    public TransformState(
        DeployedTransform deployed,
        string version,
        SourceLoads wanted,
        TransformLoads loads,
        bool isFull
    )
    {
        this.deployed = deployed;
        this.wanted = wanted;
        this.loads = loads;
        Version = version;
        IsOutdated = Transform.IsProcedure && (isFull || deployed.BuiltVersion != version);
    }

    public Transform Transform => deployed.Transform;

    public string Name => Transform.Name.ToString();

    /// <summary>A hash of all the text and settings in its lineage.</summary>
    public string Version { get; }

    /// <summary>Names its rows once it has caught up: the same text, settings and loads give the same rows.</summary>
    public string DataVersion => field ??= wanted.HashWith(Version);

    public IReadOnlyList<Load> Wanted => wanted.All;

    /// <summary>Its tables were built by other text or settings, so none of its loads counts as held.</summary>
    public bool IsOutdated { get; private set; }

    /// <summary>How the loads that belong in its rows differ from those that are in them.</summary>
    public LoadChanges Pending
    {
        get => field ??= IsOutdated ? new(Wanted, Removed: []) : loads.ChangesFor(Transform, wanted);
        private set;
    }

    /// <summary>The procedures behind it that record changes. Empty if it does not read changes.</summary>
    public IReadOnlyList<string> TakesChangesFrom { get; init; } = [];

    /// <summary>Whether it may read meta.transform_scope.</summary>
    public bool NeedsScope { get; init; }

    public bool RecordsChanges => Transform.Writes.Contains(ChangeLog.Table);

    /// <summary>Its own reasons and those of the procedures behind it: it is rebuilt when they are.</summary>
    public IReadOnlyList<SourceReason> RebuildsWith { get; init; } = [];

    public bool NeedsRebuild => IsOutdated || RebuildReason is not null;

    /// <summary>Why the loads that have changed cannot be redone alone, or null if they can.</summary>
    public string? RebuildReason
    {
        get
        {
            var changed = Pending.Added.Concat(Pending.Removed).Select(load => load.Source);
            var sources = changed.ToHashSet(StringComparer.OrdinalIgnoreCase);
            return RebuildsWith.FirstOrDefault(reason => sources.Contains(reason.Source))?.Reason;
        }
    }

    public IEnumerable<Load> Missing => Pending.Added;

    public bool IsBehind => IsOutdated || !Pending.IsEmpty;

    public bool IsDataVersionRecorded => deployed.DataVersion == DataVersion;

    public bool HasWork(IReadOnlySet<Load> round) =>
        IsOutdated || Pending.Removed.Count > 0 || Pending.Added.Any(round.Contains);

    /// <summary>Takes in a round's loads, lets go of those that are gone, and returns both.</summary>
    public LoadChanges Advance(IReadOnlySet<Load> round)
    {
        var taken = Pending with { Added = [.. Pending.Added.Where(round.Contains)] };
        Pending = new([.. Pending.Added.Where(load => !round.Contains(load))], Removed: []);
        IsOutdated = false;
        return taken;
    }
}
