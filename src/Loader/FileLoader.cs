using Warehouse.Database;
using Warehouse.Loader.Backfilling;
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

    /// <summary>Backfills the loads that a change to their source has outdated, and then loads the paths.</summary>
    /// <param name="paths">Files, folders, globs and archives, here or in an object store.</param>
    public LoadResult Load(IReadOnlyList<string> paths, LoadOptions options)
    {
        var catalog = new SourceCatalog(workspace.Definitions, options);
        using var session = workspace.Engine.Connect();
        var journal = new LoadJournal(session);
        journal.ClearUnfinished();
        EarlierLoads.Date(journal);
        using var finder = new InputFinder(workspace.Feedback, workspace.Cancellation);
        var outdated = OutdatedLoads.Find(workspace.Definitions, session, journal);
        var outdatedIds = outdated.Select(outdated => outdated.Load.LoadId).ToHashSet();
        var inputs = finder.Find(paths, [.. journal.Loaded.Where(load => !outdatedIds.Contains(load.LoadId))]);
        var backfill = new Backfill(workspace, session, journal, options);
        backfill.Run(outdated, new LoadedFiles(finder, inputs, workspace.Cancellation));

        using var run = new LoadRun(workspace, session, journal, catalog, inputs, options);

        // The engine needs threads of its own only to read Parquet. A misleading name costs time, but changes no row.
        var hasParquet = inputs.Any(input => input.Name.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase));
        var files = hasParquet
            ? run.Run(backfill.Paths)
            : workspace.Engine.OnCallersThreads(() => run.Run(backfill.Paths));
        backfill.WarnOfFailures();
        return new([.. backfill.Results, .. files]);
    }

    /// <summary>Whether <see cref="Load"/> has files to read again, even if it is given no path.</summary>
    public bool NeedsBackfill()
    {
        using var session = workspace.Engine.Connect();
        return OutdatedLoads.Find(workspace.Definitions, session, new LoadJournal(session)).Count > 0;
    }

    /// <summary>Lets meta.load_edition order the loads of earlier releases, before any new load.</summary>
    public void DateEarlierLoads()
    {
        using var session = workspace.Engine.Connect();
        if (EarlierLoads.Exist(session))
        {
            EarlierLoads.Date(new LoadJournal(session));
        }
    }

    /// <summary>Deletes a load's staging rows and rejects, and returns the load as it was.</summary>
    public FileResult Unload(int loadId)
    {
        using var session = workspace.Engine.Connect();
        var journal = new LoadJournal(session);
        var entry = journal.Find(loadId)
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
