using System.Globalization;
using Warehouse.Fetcher;
using Warehouse.Fetcher.Gbfs;
using Warehouse.Pipeline;

namespace Warehouse.Cli.Printing;

/// <summary>Words what was downloaded for a source, and which months its publisher lacks.</summary>
internal static class FetchText
{
    private const int MostMonthsNamed = 5;

    public static IEnumerable<string> Summary(FetchedSource source)
    {
        var byOutcome = source.Files.ToLookup(file => file.Outcome);
        if (source.Files.Any(file => file.Path is not null))
        {
            var bytes = byOutcome[FetchOutcome.New].Concat(byOutcome[FetchOutcome.Updated]).Sum(file => file.Bytes);
            var added = Words.Count(byOutcome[FetchOutcome.New].Count(), "new file");
            var updated = byOutcome[FetchOutcome.Updated].Count();
            var unchanged = byOutcome[FetchOutcome.Unchanged].Count();
            yield return $"Fetched {source.Source} into {source.Folder}: "
                + $"{added}, {updated} updated, {unchanged} unchanged{Size(bytes)}.";
        }

        if (Months(byOutcome[FetchOutcome.BeforeFirst]) is { } early)
        {
            yield return $"{source.Source}: {early} before the publisher's first month.";
        }

        if (Months(byOutcome[FetchOutcome.NotPublished]) is { } late)
        {
            yield return $"{source.Source}: {late} not published yet.";
        }
    }

    public static string Saved(FetchResult file) => $"Saved {file.Path}.";

    public static string Summary(RecordingTotals totals) =>
        $"Recorded {Words.Count(totals.Snapshots, "snapshot")} "
        + $"into {totals.Folder}, with {Words.Count(totals.FailedAttempts, "failed attempt")}.";

    private static string Size(long bytes) =>
        bytes == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $" ({Math.Max(0.1, bytes / 1e6):#,0.0} MB)");

    /// <summary>The start of a sentence about the months, such as "2024-01 is". Null if there are none.</summary>
    private static string? Months(IEnumerable<FetchResult> months) =>
        months.Select(month => month.Name).ToList() switch
        {
            [] => null,
            [var only] => $"{only} is",
            { Count: <= MostMonthsNamed } few => $"{string.Join(", ", few)} are",
            var many => $"{many.Count} months from {many[0]} to {many[^1]} are",
        };
}
