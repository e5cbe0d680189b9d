using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Warehouse.Database;
using Warehouse.Loader.Inputs.Shapes;
using Warehouse.Loader.Journal;
using Warehouse.Storage;

namespace Warehouse.Loader.Inputs;

/// <summary>
/// The streams of data behind paths and URLs. Those in an object store can be opened until this is disposed.
/// </summary>
internal sealed class InputFinder(Feedback feedback, CancellationToken cancellation) : IDisposable
{
    // An object's stamp is a hash of its version and size, and then the number of data files in it.
    private const int HashLetters = 24;

    private readonly List<Bucket> buckets = [];

    /// <param name="loaded">The loads that the warehouse holds.</param>
    public List<InputFile> Find(IEnumerable<string> paths, IReadOnlyList<LoadEntry> loaded)
    {
        List<InputFile> stored = [];
        foreach (var path in paths)
        {
            stored.AddRange(Find(path));
        }

        // A file that was both named and found in a folder counts as named.
        var distinct = stored
            .OrderBy(file => file.Path, StringComparer.Ordinal)
            .ThenBy(file => file.IsDoubtful)
            .ThenByDescending(file => file.IsNamed)
            .DistinctBy(file => file.Path);
        var stamps = stored.Select(file => file.Stamp).ToHashSet();
        var held = loaded
            .Where(load => stamps.Contains(load.Stamp ?? ""))
            .Select(load => (load.Path, load.Stamp))
            .ToHashSet();
        var byHash = new Lazy<ILookup<string, LoadEntry>>(() => ByObjectHash(loaded));
        List<InputFile> inputs = [];
        foreach (var file in distinct)
        {
            if (held.Contains((file.Path, file.Stamp)))
            {
                // It will be skipped unread, so there is no need to look whether it is an archive.
                inputs.Add(file);
                continue;
            }

            var isInObjectStore = file.Stamp.Length == HashLetters;
            inputs.AddRange(isInObjectStore ? ExpandObject(file, byHash.Value[file.Stamp]) : Archives.Expand(file));
        }

        return inputs;
    }

    public void Dispose() => buckets.ForEach(bucket => bucket.Dispose());

    /// <summary>
    /// Where the journal holds every file of this version of the object, it lists them, and no byte is fetched.
    /// </summary>
    private static IEnumerable<InputFile> ExpandObject(InputFile file, IEnumerable<LoadEntry> loadsOfVersion)
    {
        var held = loadsOfVersion
            .Where(load => (load.Path + "/").StartsWith(file.Origin + "/", StringComparison.Ordinal))
            .ToList();
        if (held.Count > 0 && held.TrueForAll(load => load.Stamp == StampWithCount(file, held.Count)))
        {
            return held.OrderBy(load => load.Path, StringComparer.Ordinal)
                .Select(load => file with { Entry = load.Path![file.Origin.Length..], Stamp = load.Stamp! });
        }

        var entries = Archives.Expand(file);
        return entries.Select(entry => entry with { Stamp = StampWithCount(file, entries.Count) });
    }

    private static ILookup<string, LoadEntry> ByObjectHash(IEnumerable<LoadEntry> loaded) =>
        loaded
            .Where(load => load is { Stamp.Length: > HashLetters, Path: not null })
            .ToLookup(load => load.Stamp![..HashLetters]);

    private static string StampWithCount(InputFile file, int count) =>
        file.Stamp + count.ToString("x8", CultureInfo.InvariantCulture);

    private static string Hash(StoredObject item)
    {
        var version = Encoding.UTF8.GetBytes(FormattableString.Invariant($"{item.Size} {item.Version}"));
        return Convert.ToHexStringLower(XxHash128.Hash(version))[..HashLetters];
    }

    private List<InputFile> Find(string path)
    {
        var url = StoreUrl.IsUrl(path) ? StoreUrl.Parse(path) : null;
        var files = url is null ? LocalFiles.Find(path) : Objects(url);
        if (files.Count == 0)
        {
            feedback.Warn($"The folder {url?.ToString() ?? path} holds no data files.");
        }

        return files;
    }

    private List<InputFile> Objects(StoreUrl url)
    {
        var bucket = new Bucket(url, cancellation);
        buckets.Add(bucket);
        return ObjectSearch.Find(bucket).ConvertAll(found => WithParts(found.Item, found.IsDoubtful));

        InputFile Describe(StoredObject item) =>
            new(url.Of(item.Key), () => new ObjectStream(bucket, item))
            {
                StoredBytes = item.Size,
                Stamp = Hash(item),
                IsNamed = url.Of(item.Key) == url.ToString(),
            };

        InputFile WithParts(StoredObject item, bool isDoubtful)
        {
            var file = Describe(item) with { IsDoubtful = isDoubtful };
            if (!Shapefile.Is(item.Key))
            {
                return file;
            }

            var parts = bucket.List(Path.ChangeExtension(item.Key, "."));
            var versions = string.Join(' ', parts.Select(part => part.Version));
            return Shapefile.Join(file with { Stamp = Hash(item with { Version = versions }) }, PartWith);

            InputFile? PartWith(string extension)
            {
                var key = Path.ChangeExtension(item.Key, extension);
                return parts.Find(part => part.Key.Equals(key, Shapefile.AnyCase)) is { } found
                    ? Describe(found)
                    : null;
            }
        }
    }
}
