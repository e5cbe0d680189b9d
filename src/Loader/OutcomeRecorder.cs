using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Rows;

namespace Warehouse.Loader;

/// <summary>Decides whether a staged file is loaded, skipped or refused, and records that in the journal.</summary>
internal sealed class OutcomeRecorder(
    ISession session,
    LoadJournal journal,
    ReloadRules rules,
    StagingQueue queue,
    LoadNotices notices,
    Feedback feedback
)
{
    public FileResult Record(PendingFile file, StagedFile staged)
    {
        var claimed = file.Claimed.FindAll(load => journal.IsLoaded(load.LoadId));
        var entry = RefuseIfWronglyEmpty(staged.Entry, claimed);
        if (entry.Status != LoadStatus.Refused)
        {
            return RecordStaged(file.Input, staged, DecideReplacement(entry, file.Input, claimed));
        }

        if (claimed.Find(load => load.EditionRank > entry.EditionRank) is { } betterEdition)
        {
            // The file was read only in case the better edition was a sample, so its faults do not matter.
            return RecordSkipped(entry, betterEdition);
        }

        RecordRefused(entry, staged.Rejects);
        return entry.ToResult();
    }

    /// <summary>A file with no rows may neither replace a load nor stand for a publisher's month.</summary>
    private static LoadEntry RefuseIfWronglyEmpty(LoadEntry entry, List<LoadEntry> claimed)
    {
        var isEmpty = entry is { Status: LoadStatus.Loaded, RowsLoaded: 0 };
        var needsRows = claimed.Count > 0 || entry.IsPublisherName;
        return isEmpty && needsRows
            ? entry.AsRefused("It has a header but no rows to load. Download or export it again.")
            : entry;
    }

    private void RecordRefused(LoadEntry entry, IReadOnlyList<Reject> rejects)
    {
        var hasStagedRows = entry.RowsRead > entry.RowsRejected;
        if (hasStagedRows)
        {
            queue.WaitForWriters();
            journal.DeleteRows(entry);
        }

        journal.Finish(entry, rejects, replaced: []);
    }

    private Replacement DecideReplacement(LoadEntry entry, InputFile input, List<LoadEntry> claimed)
    {
        if (claimed.Count == 0)
        {
            return new(claimed);
        }

        queue.WaitForWriters();
        if (rules.NewerRival(entry, claimed) is { } newer)
        {
            return Replacement.PassOverFor(newer);
        }

        return rules.ReplacesUncompared(entry, input, claimed)
            ? Replacement.Uncompared(entry, claimed)
            : Replacement.Decide(session, entry, claimed);
    }

    /// <summary>Records a file that was read whole: as loaded, or as skipped for a load that holds its data.</summary>
    private FileResult RecordStaged(InputFile input, StagedFile staged, Replacement replacement)
    {
        var result = replacement.KeptInstead is { } kept
            ? RecordSkipped(staged.Entry, kept)
            : RecordLoaded(staged, replacement.Replaced);
        if (replacement.Warning is { } warning)
        {
            feedback.Warn($"{input.Path}: {warning}");
        }

        return result;
    }

    private FileResult RecordSkipped(LoadEntry entry, LoadEntry kept)
    {
        var skipped = entry.AsSkippedFor(kept);
        queue.WaitForWriters();
        journal.DeleteRows(skipped);
        journal.Finish(skipped, rejects: [], replaced: []);
        return FileResult.Skipped(entry.FileName, kept.Source, skipped.Message!);
    }

    private FileResult RecordLoaded(StagedFile staged, IReadOnlyList<LoadEntry> replaced)
    {
        var entry = staged.Entry;
        if (replaced.Count > 0)
        {
            entry = entry with { Message = $"Replaces {string.Join(", ", replaced.Select(load => load.Label))}." };
        }

        journal.Finish(entry, staged.Rejects, replaced);
        notices.Warn(staged);
        return entry.ToResult();
    }
}
