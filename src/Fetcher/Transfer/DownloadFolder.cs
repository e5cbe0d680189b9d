using System.IO.Hashing;
using System.Text.Json;
using Warehouse.Database;

namespace Warehouse.Fetcher.Transfer;

/// <summary>
/// The folder that downloads go to, locked against a second fetch. It shows only whole files. Unfinished parts, and the
/// receipts that say which version each file is, are in a dot folder that the loader skips.
/// </summary>
internal sealed class DownloadFolder : IDisposable
{
    public const string HiddenName = ".fetch";

    private readonly string folder;
    private readonly string hidden;
    private readonly FileStream? lockFile;

    public DownloadFolder(string folder, bool takesLock = true)
    {
        this.folder = folder;
        hidden = Path.Combine(folder, HiddenName);
        try
        {
            Directory.CreateDirectory(hidden);
            if (takesLock)
            {
                lockFile = new(Path.Combine(hidden, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new WarehouseException(
                $"The folder {folder} cannot be written to, or another fetch is using it: {error.Message} "
                    + "Wait for that one, or choose another folder.",
                error
            );
        }
    }

    public string PathOf(string name) => Inside(folder, name);

    public IEnumerable<string> FileNames() => new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name);

    public string PartPath(string name) => Inside(hidden, $"{name}.part");

    /// <summary>Null if the file has gone, or has not the size that it came with.</summary>
    public Receipt? FileReceipt(string name) =>
        Read(Inside(hidden, $"{name}.receipt")) is { } receipt && LengthOf(PathOf(name)) == receipt.Bytes
            ? receipt
            : null;

    /// <summary>Null unless there is a part to carry on from.</summary>
    public Receipt? PartReceipt(string name) =>
        Read($"{PartPath(name)}.receipt") is { } receipt && LengthOf(PartPath(name)) >= Math.Max(1, receipt.Bytes)
            ? receipt
            : null;

    public void SavePartReceipt(string name, Receipt ofPart) =>
        File.WriteAllText($"{PartPath(name)}.receipt", JsonSerializer.Serialize(ofPart));

    public void DiscardPart(string name)
    {
        File.Delete($"{PartPath(name)}.receipt");
        File.Delete(PartPath(name));
    }

    public FetchResult Unchanged(string name) => Result(name, FetchOutcome.Unchanged);

    /// <summary>
    /// Gives a checked part its final name. A file with the same bytes is left as it is, so the loader need not read it
    /// again.
    /// </summary>
    public FetchResult Keep(string name, string? version)
    {
        var part = PartPath(name);
        var path = PathOf(name);
        var receipt = Inside(hidden, $"{name}.receipt");
        var outcome = Compare(path, part);
        File.Delete(receipt);
        if (outcome != FetchOutcome.Unchanged)
        {
            using (var written = File.OpenWrite(part))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(part, path, overwrite: true);
        }

        File.WriteAllText(receipt, JsonSerializer.Serialize(new Receipt(version, LengthOf(path))));
        DiscardPart(name);
        return Result(name, outcome);
    }

    public void Dispose() => lockFile?.Dispose();

    private static FetchOutcome Compare(string path, string part)
    {
        if (!File.Exists(path))
        {
            return FetchOutcome.New;
        }

        var isSame = LengthOf(path) == LengthOf(part) && HashOf(path) == HashOf(part);
        return isSame ? FetchOutcome.Unchanged : FetchOutcome.Updated;
    }

    /// <summary>The path of a name in a folder. A name from a publisher must not lead out of the folder.</summary>
    private static string Inside(string root, string name)
    {
        var hasPlainLetters = name.All(letter =>
            char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.' or ' '
        );
        if (name.Length == 0 || name.StartsWith('.') || !hasPlainLetters)
        {
            throw new FetchException($"{name.Quoted()} is not a plain file name, so it is not saved.");
        }

        return Path.Combine(root, name);
    }

    private static long LengthOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : -1;

    private static UInt128 HashOf(string path)
    {
        using var file = File.OpenRead(path);
        var hash = new XxHash128();
        hash.Append(file);
        return hash.GetCurrentHashAsUInt128();
    }

    /// <summary>Null if the receipt is missing or half written, which only costs another download.</summary>
    private static Receipt? Read(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<Receipt>(File.ReadAllText(path)) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private FetchResult Result(string name, FetchOutcome outcome) =>
        new(name, outcome, PathOf(name), LengthOf(PathOf(name)));
}
