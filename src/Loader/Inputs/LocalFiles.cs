using System.Buffers;
using System.IO.Hashing;
using System.Text;
using Microsoft.Extensions.FileSystemGlobbing;
using Warehouse.Database;
using Warehouse.Loader.Inputs.Shapes;
using Warehouse.Storage;

namespace Warehouse.Loader.Inputs;

/// <summary>The files that a path, a folder or a glob stands for.</summary>
internal static class LocalFiles
{
    private const int StampedBytes = 64 << 10;

    public static List<InputFile> Find(string path)
    {
        if (File.Exists(path))
        {
            return [Describe(Shapefile.MainFileOf(Path.GetFullPath(path))) with { IsNamed = true }];
        }

        if (Directory.Exists(path))
        {
            return Search(path, "**/*");
        }

        if (path.Contains("://", StringComparison.Ordinal))
        {
            throw new UsageException("This command cannot read from a URL. Download the file, and give its path.");
        }

        var wildcard = path.IndexOf('*', StringComparison.Ordinal);
        if (wildcard < 0)
        {
            throw new UsageException($"There is no file or folder {StoreUrl.WithoutSecrets(path)}. Check the path.");
        }

        var start = path.LastIndexOfAny(['/', Path.DirectorySeparatorChar], wildcard) + 1;
        var folder = start == 0 ? "." : path[..start];
        var pattern = path[start..];
        var insideMatchingFolders = pattern.TrimEnd('/') + "/**/*";
        var found = Directory.Exists(folder) ? Search(folder, pattern, insideMatchingFolders) : [];
        if (found.Count == 0)
        {
            throw new UsageException($"No data file matches {StoreUrl.WithoutSecrets(path)}. Check the pattern.");
        }

        return found;
    }

    /// <summary>The file at a load's path, or the archive that the path leads into. Null if there is none.</summary>
    public static InputFile? Holding(string path)
    {
        for (var outer = path; Path.IsPathRooted(outer); outer = Path.GetDirectoryName(outer))
        {
            if (File.Exists(outer))
            {
                return Describe(outer);
            }
        }

        return null;
    }

    private static List<InputFile> Search(string folder, params string[] patterns)
    {
        try
        {
            var matcher = new Matcher();
            matcher.AddIncludePatterns(patterns);
            return
            [
                .. matcher
                    .GetResultsInFullPath(folder)
                    .Where(file => DataNames.MayBeData(Path.GetRelativePath(folder, file)))
                    .Select(file => Describe(file) with { IsDoubtful = DataNames.IsDoubtful(file) }),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new WarehouseException($"The folder {folder} cannot be searched: {error.Message}", error);
        }
    }

    private static InputFile Describe(string path)
    {
        var file = DescribeAlone(path);
        if (!Shapefile.Is(path))
        {
            return file;
        }

        // A change to any of a shapefile's parts is a change to the whole.
        var parts = Shapefile.PartsBeside(path).ToDictionary(part => part.Key, part => DescribeAlone(part.Value));
        var stamps = file.Stamp + string.Concat(parts.Values.Select(part => part.Stamp));
        var stamp = Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(stamps)));
        return Shapefile.Join(file, parts.GetValueOrDefault) with
        {
            Stamp = stamp,
            HasChanged = () => Describe(path).Stamp != stamp,
        };
    }

    private static InputFile DescribeAlone(string path)
    {
        FileStream Open() =>
            new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);

        var file = new InputFile(path, Open) { IsPlainFile = true };
        try
        {
            using var stream = Open();
            if (!stream.CanSeek)
            {
                throw new FileRefusedException(
                    "It is a pipe or a device, and a file may have to be read twice. Save it as a file first."
                );
            }

            var stamp = Stamp(stream);
            var modifiedAt = File.GetLastWriteTimeUtc(stream.SafeFileHandle);
            return file with
            {
                StoredBytes = stream.Length,
                ModifiedAt = modifiedAt.AddTicks(-(modifiedAt.Ticks % TimeSpan.TicksPerMillisecond)),
                Stamp = stamp,
                HasChanged = () => DescribeAlone(path).Stamp != stamp,
            };
        }
        catch (Exception error) when (FileRefusedException.From(error) is { } refusal)
        {
            return file.Failing(refusal);
        }
    }

    /// <summary>
    /// Hashes the size, the time and both ends of a file. The ends catch most edits that keep the time, and the end of
    /// a zip lists its checksums.
    /// </summary>
    private static string Stamp(FileStream stream)
    {
        var hash = new XxHash128();
        var length = stream.Length;
        hash.Append(BitConverter.GetBytes(length));
        hash.Append(BitConverter.GetBytes(File.GetLastWriteTimeUtc(stream.SafeFileHandle).Ticks));
        var buffer = ArrayPool<byte>.Shared.Rent(StampedBytes);
        foreach (var offset in (long[])[0, Math.Max(0, length - StampedBytes)])
        {
            var count = RandomAccess.Read(stream.SafeFileHandle, buffer.AsSpan(0, StampedBytes), offset);
            hash.Append(buffer.AsSpan(0, count));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
