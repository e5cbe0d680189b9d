namespace Warehouse.Transformer.Checks;

/// <summary>What one check found when it ran.</summary>
/// <param name="Example">The first failing row.</param>
internal sealed record CheckResult(string Name, string Meaning, bool IsBlocking, long FailingRows, string? Example)
{
    /// <summary>What the check looks for, in a few words.</summary>
    public string? Title { get; init; }

    /// <summary>The row of <see cref="Example"/>, for readers of the report.</summary>
    public string? ExampleWords { get; init; }

    /// <summary>Why the check could not run. It then counts as failed, since nothing says that it would pass.</summary>
    public string? Error { get; init; }

    public bool Blocks => IsBlocking && HasFailed;

    public bool Warns => !IsBlocking && HasFailed;

    private bool HasFailed => FailingRows > 0 || Error is not null;
}
