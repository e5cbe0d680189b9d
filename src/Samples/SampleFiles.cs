using System.Runtime.ExceptionServices;
using Warehouse.Database;

namespace Warehouse.Samples;

/// <summary>A sample file that has been written.</summary>
/// <param name="Rows">Every line below a header, the faulty and the repeated among them.</param>
internal sealed record SampleFile(string Path, long Rows);

/// <summary>
/// Writes every subject's sample files into a folder. They have the publishers' names, layouts and faults, but no value
/// in them is real.
/// </summary>
internal static class SampleFiles
{
    public static IReadOnlyList<SampleFile> Write(
        string folder,
        SampleOptions options,
        CancellationToken cancellation = default
    )
    {
        var city = new City(options);
        var planned = SampleGenerator.All.SelectMany(generator => generator.Plan(city)).Where(options.Only).ToArray();

        var written = new SampleFile[planned.Length];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        try
        {
            Parallel.For(0, planned.Length, parallel, i => written[i] = Write(folder, planned[i]));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return written;
    }

    /// <summary>
    /// Narrows the options to one subject's folder. A folder that no generator writes is wrong usage.
    /// </summary>
    public static SampleOptions OnlyFolder(SampleOptions options, string folder)
    {
        var city = new City(new SampleOptions { Months = 1 });
        var planned = SampleGenerator.All.SelectMany(generator => generator.Plan(city));
        var folders = planned.Select(file => file.Folder).Distinct().Order().ToList();
        if (!folders.Contains(folder))
        {
            throw new UsageException($"The samples have no folder '{folder}'. They have {string.Join(", ", folders)}.");
        }

        return options with
        {
            Only = file => file.Folder == folder,
        };
    }

    /// <summary>
    /// Writes under a hidden name and then renames, so that an interruption leaves nothing that the loader would read.
    /// </summary>
    private static SampleFile Write(string folder, PlannedFile file)
    {
        var path = Path.GetFullPath(Path.Combine(folder, file.Path));
        var directory = Path.GetDirectoryName(path)!;
        var unfinished = Path.Combine(directory, $".{Path.GetFileName(path)}.part");
        try
        {
            Directory.CreateDirectory(directory);
            long rows;
            using (var stream = File.Create(unfinished))
            {
                rows = file.Write(stream);
            }

            // The names are the publishers' own, so a file that is already there may be a real download.
            if (File.Exists(path) && !HaveSameBytes(path, unfinished))
            {
                File.Delete(unfinished);
                throw new WarehouseException(
                    $"{path} exists and holds other data, so it was left alone. Write the samples to an empty folder."
                );
            }

            File.Move(unfinished, path, overwrite: true);
            GeneratedFiles.Add(path);
            return new SampleFile(path, rows);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new WarehouseException(
                $"Could not write {path}: {error.Message} Choose a folder that is writable and has room.",
                error
            );
        }
    }

    private static bool HaveSameBytes(string first, string second)
    {
        return Digest(first).SequenceEqual(Digest(second));

        static byte[] Digest(string path)
        {
            using var stream = File.OpenRead(path);
            return System.Security.Cryptography.SHA256.HashData(stream);
        }
    }
}
