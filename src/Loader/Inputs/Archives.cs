using System.IO.Compression;
using Warehouse.Loader.Inputs.Shapes;
using Warehouse.Storage;

namespace Warehouse.Loader.Inputs;

/// <summary>Opens gzip and zip, one inside another, down to the data. Nothing is written to disk.</summary>
internal sealed class Archives
{
    /// <summary>The size that an entry claims is capped, so that adding it cannot overflow.</summary>
    private const long LargestEntry = 1L << 60;

    private long declaredBytes;

    private Archives() { }

    /// <summary>What the file holds, or the file itself if it is no archive.</summary>
    public static List<InputFile> Expand(InputFile file) => new Archives().Expand(file, depth: 0);

    private List<InputFile> Expand(InputFile file, int depth)
    {
        try
        {
            Span<byte> magic = stackalloc byte[4];
            using (var stream = file.Open())
            {
                stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
            }

            var isGzip = magic is [0x1F, 0x8B, ..];
            var isZip = magic is [(byte)'P', (byte)'K', 3, 4] or [(byte)'P', (byte)'K', 5, 6];
            if (!isGzip && !isZip)
            {
                return [file];
            }

            if (depth == Limits.ArchiveDepth)
            {
                throw new FileRefusedException(
                    $"Its archives are nested more than {Limits.ArchiveDepth} deep, which is the limit. "
                        + "Unpack the outer one."
                );
            }

            if (isZip)
            {
                return Entries(file, depth + 1);
            }

            var unpacked = file with { Open = () => new GunzippedStream(file.Open()), IsPlainFile = false };
            return Expand(unpacked, depth + 1);
        }
        catch (Exception error) when (FileRefusedException.From(error) is { } refusal)
        {
            return [file.Failing(refusal)];
        }
    }

    private List<InputFile> Entries(InputFile file, int depth)
    {
        // A zip must be able to seek, which one inside another archive cannot do by itself.
        var open = depth == 1 ? file.Open : RewindingStream.Over(file);
        using var stream = open();
        using var zip = new ZipArchive(stream);
        var isWorkbook = zip.GetEntry("xl/workbook.xml") is not null;
        if (isWorkbook)
        {
            return [file];
        }

        var entries = zip
            .Entries.Index()
            .Where(entry => entry.Item.Name.Length > 0 && DataNames.MayBeData(entry.Item.FullName))
            .OrderBy(entry => entry.Item.FullName, StringComparer.Ordinal)
            .ToList();
        var found = new List<InputFile>();
        foreach (var (index, entry) in entries)
        {
            declaredBytes += Math.Clamp(entry.Length, 0, LargestEntry);
            Limits.CheckExpansion(declaredBytes, file.StoredBytes);
            var path = entry.FullName.Replace('\\', '/');
            var inner = file with
            {
                Open = () => ZipEntryStream.Open(open(), index),
                IsPlainFile = false,
                Entry = entries.Count == 1 ? file.Entry : $"{file.Entry}/{path}",
                Names = [.. file.Names, Path.GetFileName(path)],
                IsNamed = file.IsNamed && entries.Count == 1,
                IsDoubtful = entries.Count > 1 && DataNames.IsDoubtful(path),
            };
            if (Shapefile.Is(path))
            {
                inner = Shapefile.Join(inner, extension => EntryAt(Path.ChangeExtension(entry.FullName, extension)));
            }

            found.AddRange(DataNames.IsArchive(path) ? Expand(inner, depth) : [inner]);
        }

        if (found.Count == 0)
        {
            throw new FileRefusedException("The archive holds no data file. Check that it is the right one.");
        }

        return found;

        InputFile? EntryAt(string name)
        {
            var place = zip.Entries.ToList().FindIndex(entry => entry.FullName.Equals(name, Shapefile.AnyCase));
            return place < 0 ? null : file with { Open = () => ZipEntryStream.Open(open(), place) };
        }
    }
}
