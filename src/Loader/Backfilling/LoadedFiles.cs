using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Storage;

namespace Warehouse.Loader.Backfilling;

/// <summary>Finds the file of a held load by its content: where it was, or among the files of this command.</summary>
internal sealed class LoadedFiles(InputFinder finder, IReadOnlyList<InputFile> inputs, CancellationToken cancellation)
{
    private readonly Dictionary<string, string?> hashByPath = [];

    public InputFile? Find(LoadEntry load)
    {
        var atItsPath = inputs.FirstOrDefault(input => input.Path == load.Path) ?? At(load.Path);
        foreach (var file in inputs.Prepend(atItsPath).OfType<InputFile>())
        {
            var mayMatch = !file.IsPlainFile || file.StoredBytes == load.ContentBytes;
            if (mayMatch && HashOf(file) == load.ContentHash)
            {
                return file;
            }
        }

        return null;
    }

    private InputFile? At(string? path)
    {
        if (path is null)
        {
            return null;
        }

        try
        {
            var stored = StoreUrl.IsUrl(path) ? path : LocalFiles.Holding(path)?.Origin;
            return stored is null ? null : finder.Find([stored], loaded: []).Find(file => file.Path == path);
        }
        catch (Exception error) when (error is WarehouseException or UsageException)
        {
            // An object that is gone, or a store that is out of reach, must not stop the files that were asked for.
            return null;
        }
    }

    /// <summary>Null for a file that cannot be read.</summary>
    private string? HashOf(InputFile file)
    {
        if (hashByPath.TryGetValue(file.Path, out var hash))
        {
            return hash;
        }

        try
        {
            hash = ContentStream.HashOf(file, cancellation);
        }
        catch (Exception error) when (FileRefusedException.From(error) is not null)
        {
            hash = null;
        }

        hashByPath[file.Path] = hash;
        return hash;
    }
}
