using Warehouse.Loader;
using Warehouse.Pipeline;

namespace Warehouse.Cli.Printing;

/// <summary>Words what a load did: a line for each source, and the files that it skipped.</summary>
internal static class LoadText
{
    private const int MostSkippedNamed = 3;

    public static IEnumerable<string> Summary(LoadResult result)
    {
        var loaded = result.Files.Where(file => file.Outcome == LoadOutcome.Loaded).ToList();
        foreach (var files in loaded.GroupBy(file => file.Source))
        {
            var ids =
                files.Count() == 1
                    ? $"load {files.First().LoadId}"
                    : $"loads {files.First().LoadId} to {files.Last().LoadId}";
            var rowsRead = Words.Count(files.Sum(file => file.RowsRead), "row");
            var rowsLoaded = Words.Number(files.Sum(file => file.RowsLoaded));
            var rowsRejected = Words.Number(files.Sum(file => file.RowsRejected));
            yield return $"Loaded {files.Key} from {Words.Count(files.Count(), "file")} ({ids}): "
                + $"{rowsRead} read, {rowsLoaded} loaded, {rowsRejected} rejected.";
            foreach (var file in files.Where(file => file.Message is not null))
            {
                yield return $"  {file.FileName}: {file.Message}";
            }
        }

        if (loaded.Any(file => file.RowsRejected > 0))
        {
            yield return "The rejected rows are in meta.reject, and answers.rejects_by_reason sums them up.";
        }

        foreach (var file in result.Files.Where(file => file.WasUnloaded))
        {
            yield return $"Skipped {file.FileName}: {file.Message}";
        }

        var skipped = result.Files.Where(file => file.Outcome == LoadOutcome.Skipped && !file.WasUnloaded).ToList();
        if (skipped.Count > MostSkippedNamed)
        {
            yield return $"Skipped {skipped.Count} files whose data is already loaded.";
            yield break;
        }

        foreach (var file in skipped)
        {
            yield return $"Skipped {file.FileName}: {file.Message}";
        }
    }
}
