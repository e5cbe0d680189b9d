using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Sources;
using Warehouse.Storage;

namespace Warehouse.Loader;

/// <summary>
/// Brings files into staging and takes them out again. The caller has migrated the database and is its only writer.
/// </summary>
internal sealed class FileLoader(Workspace workspace)
{
    /// <summary>Fails as <see cref="Load"/> would on a local path that finds nothing. It needs no database.</summary>
    public static void CheckPaths(IEnumerable<string> paths)
    {
        foreach (var path in paths.Where(path => !StoreUrl.IsUrl(path)))
        {
            LocalFiles.Find(path);
        }
    }

    /// <param name="paths">Files, folders, globs and archives, here or in an object store.</param>
    public LoadResult Load(IReadOnlyList<string> paths, LoadOptions options)
    {
        var catalog = new SourceCatalog(workspace.Definitions, options);
        using var session = workspace.Engine.Connect();
        var journal = new LoadJournal(session);
        journal.ClearUnfinished();
        EarlierLoads.Date(journal);
        using var finder = new InputFinder(workspace.Feedback, workspace.Cancellation);
        var inputs = finder.Find(paths, journal.Loaded);
        using var run = new LoadRun(workspace, session, journal, catalog, inputs, options);

        // The engine needs threads of its own only to read Parquet. A misleading name costs time, but changes no row.
        var hasParquet = inputs.Any(input => input.Name.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase));
        return hasParquet ? run.Run() : workspace.Engine.OnCallersThreads(run.Run);
    }

    /// <summary>Deletes a load's staging rows and rejects, and returns the load as it was.</summary>
    public FileResult Unload(int loadId)
    {
        using var session = workspace.Engine.Connect();
        var journal = new LoadJournal(session);
        var entry = journal.Entries.FirstOrDefault(entry => entry.LoadId == loadId)
            ?? throw new UsageException($"There is no load {loadId}. The view answers.loads lists the loads.");
        if (entry.Status != LoadStatus.Loaded)
        {
            throw new UsageException(
                $"Load {loadId} ({entry.FileName}) is {entry.Status}, so there is nothing to unload."
            );
        }

        journal.Remove(entry);
        return entry.ToResult();
    }
}
