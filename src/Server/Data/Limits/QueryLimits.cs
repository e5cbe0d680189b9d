namespace Warehouse.Server.Data.Limits;

/// <summary>What one request for data may take.</summary>
internal sealed record QueryLimits
{
    public const int MostRequestBytes = 100_000;

    /// <summary>The embedded engine has three fifths of --memory, so this default leaves a run two of them.</summary>
    public const int PartsOfMemory = 5;

    public TimeSpan QueryTime { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>For a whole table or view, with the time that its client takes to receive it.</summary>
    public TimeSpan DownloadTime { get; init; } = TimeSpan.FromMinutes(10);

    public int Rows { get; init; } = 100_000;

    /// <summary>Null takes one part of the memory that the process may use.</summary>
    public long? MemoryBytes { get; init; }
}
