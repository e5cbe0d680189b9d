using System.IO.Compression;

namespace Warehouse.Samples.Tests;

/// <summary>Samples in a scratch folder, read back as text.</summary>
internal sealed class SampleFolder : IDisposable
{
    public SampleFolder(SampleOptions options) => Files = SampleFiles.Write(Folder, options);

    public string Folder { get; } = Directory.CreateTempSubdirectory("warehouse-samples-").FullName;

    public IReadOnlyList<SampleFile> Files { get; }

    public IEnumerable<SampleFile> Zips =>
        Files.Where(file => file.Path.Contains("-citibike-", StringComparison.Ordinal));

    public static string[] Lines(SampleFile zipped)
    {
        using var zip = ZipFile.OpenRead(zipped.Path);
        using var reader = new StreamReader(zip.Entries[0].Open());
        return reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    public SampleFile Named(string part) =>
        Files.Single(file =>
            Path.GetRelativePath(Path.GetDirectoryName(Path.GetDirectoryName(file.Path)), file.Path)
                .Contains(part, StringComparison.Ordinal)
        );

    public string[][] Trips(string month) =>
        [.. Lines(Named(month)).Skip(1).Select(line => line.Replace("\"", "", StringComparison.Ordinal).Split(','))];

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
