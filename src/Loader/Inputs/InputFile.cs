using Warehouse.Storage;

namespace Warehouse.Loader.Inputs;

/// <summary>One stream of data: a file, or what an archive holds.</summary>
/// <param name="Origin">The full path of the file in storage, which for an entry is its outermost archive.</param>
/// <param name="Open">Gives the content from its start, as often as asked.</param>
internal sealed record InputFile(string Origin, Func<Stream> Open)
{
    /// <summary>
    /// Where in the archive, with a leading slash. Empty for a plain file and for an archive's only entry.
    /// </summary>
    public string Entry { get; init; } = "";

    /// <summary>The bare names from the outermost archive inwards.</summary>
    public IReadOnlyList<string> Names { get; init; } = [System.IO.Path.GetFileName(Origin)];

    /// <summary>The size of the file in storage.</summary>
    public long StoredBytes { get; init; }

    /// <summary>When the file in storage was last written, in UTC. An object store's files have none.</summary>
    public DateTime? ModifiedAt { get; init; }

    /// <summary>Changes when the file in storage does, and costs little whatever its size.</summary>
    public string Stamp { get; init; } = "";

    /// <summary>Looks whether the file in storage is no longer the one that <see cref="Stamp"/> was taken of.</summary>
    public Func<bool> HasChanged { get; init; } = () => false;

    /// <summary>It was found rather than named, and its name does not say that it is data.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>The user gave this very file, and not a folder, a pattern or an archive of several.</summary>
    public bool IsNamed { get; init; }

    /// <summary>The content is the file at <see cref="Origin"/> on this machine, as it lies.</summary>
    public bool IsPlainFile { get; init; }

    public string Path => Origin + Entry;

    public string Name => Names[0] + Entry;

    /// <summary>This file, to be refused when its turn comes.</summary>
    public InputFile Failing(FileRefusedException refusal) => this with { Open = () => throw refusal };
}
