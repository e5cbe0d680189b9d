using System.Text.Json.Serialization;

namespace Warehouse.Loader;

/// <summary>What became of each file that a load was given.</summary>
/// <param name="Files">The backfilled files, and then the others in the order of their paths.</param>
internal sealed record LoadResult(IReadOnlyList<FileResult> Files);

/// <summary>What became of one file.</summary>
/// <param name="LoadId">The file's entry in the journal. It is null for a file that was skipped.</param>
/// <param name="Message">
/// Why the file was skipped or refused, or what it replaced. It does not repeat the file's name.
/// </param>
internal sealed record FileResult(
    int? LoadId,
    string FileName,
    string? Source,
    LoadOutcome Outcome,
    long RowsRead,
    long RowsLoaded,
    long RowsRejected,
    string? Message
)
{
    /// <summary>The file was skipped because the user unloaded it, so its data is not in the warehouse.</summary>
    [JsonIgnore]
    public bool WasUnloaded { get; init; }

    public static FileResult Skipped(string fileName, string? source, string message) =>
        new(LoadId: null, fileName, source, LoadOutcome.Skipped, RowsRead: 0, RowsLoaded: 0, RowsRejected: 0, message);
}

internal enum LoadOutcome
{
    Loaded,
    Skipped,
    Refused,
}
