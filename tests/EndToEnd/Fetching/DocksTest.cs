namespace Warehouse.EndToEnd.Fetching;

/// <summary>A loopback feed, a folder, and settings that name them both.</summary>
public abstract class DocksTest : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("warehouse-docks-");

    private protected FakeFeed Feed { get; } = new();

    private protected string Folder => Path.Combine(scratch.FullName, "downloads");

    /// <summary>Every file in the folder, unfinished ones too.</summary>
    private protected string[] Saved =>
        [
            .. Directory
                .GetFiles(Folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/'))
                .Order(StringComparer.Ordinal),
        ];

    public void Dispose()
    {
        Feed.Dispose();
        scratch.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected string WriteSettings()
    {
        var path = Path.Combine(scratch.FullName, "warehouse.json");
        File.WriteAllText(
            path,
            $$"""{ "retries": 0, "urls": { "gbfs": "{{Feed.Url}}" }, "fetch": [{ "source": "docks" }] }"""
        );
        return path;
    }
}
