namespace Warehouse.Samples;

/// <summary>One file that a generator can write, apart from all others.</summary>
/// <param name="Path">Relative to the folder of samples.</param>
/// <param name="Month">Null for a file that serves the whole period.</param>
/// <param name="Write">Writes the file's bytes and returns its rows.</param>
internal sealed record PlannedFile(string Path, DateOnly? Month, Func<Stream, long> Write)
{
    /// <summary>The first folder of its path, which is named for its subject.</summary>
    public string Folder => Path[..Path.IndexOf('/')];
}
