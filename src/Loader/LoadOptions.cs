namespace Warehouse.Loader;

/// <summary>The choices that a user can make for one load.</summary>
internal sealed record LoadOptions
{
    /// <summary>The only source to try. By default each file's header tells it.</summary>
    public string? Source { get; init; }

    public WhenChanged WhenChanged { get; init; } = WhenChanged.Refuse;

    /// <summary>Whether a file that was unloaded loads again. It does for `load`, and not for `run`.</summary>
    public bool RestoresUnloaded { get; init; } = true;

    public RejectLimit MaxRejects { get; init; } = RejectLimit.Share(0.1m);

    /// <summary>
    /// For columns whose header states no unit: a system that the source's definition names, such as <c>us</c>.
    /// </summary>
    public string? Units { get; init; }

    /// <summary>For times that have no offset or are marked as UTC. By default each file's evidence decides.</summary>
    public WrittenClock? Times { get; init; }

    /// <summary>How much of a CSV file is handed to another thread at a time. A smaller file stays on one.</summary>
    public int BlockBytes { get; init; } = 1 << 20;
}

/// <summary>What to do with a path that was loaded before and now holds something else.</summary>
internal enum WhenChanged
{
    Refuse,
    Replace,
    Append,
}

/// <summary>The clock that the user says a file's times are on.</summary>
internal enum WrittenClock
{
    Local,
    Utc,
}
