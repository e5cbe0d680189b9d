using Warehouse.Database;
using Warehouse.Fetcher.Publishers;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher;

/// <summary>Brings the publishers' files into a folder. It knows no database.</summary>
internal sealed class FileFetcher(FetchContext context)
{
    /// <summary>A failure is part of the result, and stops no other request.</summary>
    public IReadOnlyList<FetchedSource> Fetch(IEnumerable<FetchRequest> requests)
    {
        var fetched = new List<FetchedSource>();
        foreach (var request in requests)
        {
            fetched.Add(Fetch(request));
        }

        return fetched;
    }

    /// <summary>
    /// What to load after a fetch. Unchanged files and a live source's recent folders count too, because an earlier run
    /// may have stopped before it loaded them, and a recorder loads nothing.
    /// </summary>
    public IReadOnlyList<string> PathsToLoad(IEnumerable<FetchedSource> fetched)
    {
        var folders = context
            .Settings.Fetch.SelectMany(request =>
                SourceDefinition.Of(request.Source).RecentFolders(context.Settings.Into)
            )
            .Distinct()
            .ToList();
        var otherFiles = fetched
            .SelectMany(source => source.Files)
            .Select(file => file.Path)
            .OfType<string>()
            .Where(path => !folders.Any(folder => Path.GetRelativePath(folder, path) == Path.GetFileName(path)));
        return [.. otherFiles, .. folders];
    }

    private static bool IsFailure(Exception error) =>
        error is WarehouseException or IOException or UnauthorizedAccessException;

    private FetchedSource Fetch(FetchRequest request)
    {
        var results = new List<FetchResult>();
        try
        {
            var source = SourceDefinition.Of(request.Source);

            // A snapshot cannot be taken later, so it must not fail because a long download holds the folder.
            using var folder = new DownloadFolder(context.Settings.Into, takesLock: !source.IsLive);
            using var publisher = source.OpenPublisher(context, folder);
            RunJobs(publisher.Jobs(request).DistinctBy(job => job.Name), results);
        }
        catch (Exception error) when (IsFailure(error))
        {
            results.Add(new(null, FetchOutcome.Failed, Message: error.Message));
        }

        return new(request.Label(), context.Settings.Into, results);
    }

    private void RunJobs(IEnumerable<FetchJob> jobs, List<FetchResult> results)
    {
        foreach (var job in jobs)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            try
            {
                results.Add(job.Run());
            }
            catch (FetchException error) when (error.StopsSource)
            {
                results.Add(new(job.Name, FetchOutcome.Failed, Message: $"{error.Message} Nothing later was tried."));
                return;
            }
            catch (Exception error) when (IsFailure(error))
            {
                results.Add(new(job.Name, FetchOutcome.Failed, Message: error.Message));
            }
        }
    }
}
