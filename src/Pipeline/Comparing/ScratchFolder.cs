namespace Warehouse.Pipeline.Comparing;

/// <summary>A temporary folder that only this user can read. Disposing removes it with all that it holds.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("warehouse-scratch-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public void Dispose() => folder.Delete(recursive: true);
}
