using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Rows;
using Warehouse.Storage;

namespace Warehouse.Loader.Backfilling;

/// <summary>
/// Reads the files of outdated loads again, to fill new or wider columns. Each new load replaces the old one and keeps
/// its place among the editions. Where that would lose anything, the old load stays and the user is warned once.
/// </summary>
internal sealed class Backfill(Workspace workspace, ISession session, LoadJournal journal, LoadOptions commandOptions)
{
    private const int WarningLength = 2000;

    private readonly List<(LoadEntry Load, string Warning)> failures = [];

    public List<FileResult> Results { get; } = [];

    /// <summary>The paths of the files whose loads were replaced.</summary>
    public HashSet<string> Paths { get; } = [];

    public void Run(List<OutdatedLoad> outdatedLoads, LoadedFiles files)
    {
        foreach (var outdated in outdatedLoads)
        {
            var failure = files.Find(outdated.Load) is { } file
                ? Reload(outdated, file)
                : $"{outdated.Load.Path} is gone or has changed. Put it back as it was, or load a copy of it.";
            if (failure is not null)
            {
                var warning =
                    $"{outdated.Load.FileName}: load {outdated.Load.LoadId} is kept as it is, and was not "
                    + $"read again to fill {outdated.Gain}. {failure}";
                failures.Add((outdated.Load, warning.Cut(WarningLength)));
            }
        }
    }

    /// <summary>Comes after the command's own files, since one of them may have replaced the load anyway.</summary>
    public void WarnOfFailures()
    {
        foreach (var (load, warning) in failures)
        {
            var held = journal.Find(load.LoadId);
            if (held is { IsLoaded: true } && held.BackfillWarning != warning)
            {
                workspace.Feedback.Warn(warning);
                journal.Update(held with { BackfillWarning = warning });
            }
        }
    }

    /// <summary>Returns why the load stays as it is, or null when it has been replaced.</summary>
    private string? Reload(OutdatedLoad outdated, InputFile input)
    {
        var held = outdated.Load;
        StagedFile staged;
        try
        {
            staged = Stage(held, input);
        }
        catch (Exception error) when (FileRefusedException.From(error) is { } refusal)
        {
            return refusal.Message;
        }

        if (ReasonToKeep(outdated, input, staged) is { } reason)
        {
            journal.Discard(staged.Entry);
            return reason;
        }

        var entry = staged.Entry with { Message = $"Read again to fill {outdated.Gain}. Replaces load {held.LoadId}." };
        journal.Finish(entry, staged.Rejects, replaced: [held]);
        foreach (var warning in staged.Warnings)
        {
            workspace.Feedback.Warn($"{entry.FileName}: {warning}");
        }

        Results.Add(entry.ToResult());
        Paths.Add(input.Path);
        return null;
    }

    private StagedFile Stage(LoadEntry held, InputFile input)
    {
        var options = OptionsOf(held);
        using var queue = new StagingQueue(workspace, session, journal, new(workspace.Definitions, options), options);
        var file = queue.Open(input);
        var entry = held with
        {
            Status = LoadStatus.Loading,
            FirstLoadId = held.FirstLoadId ?? held.LoadId,
            Path = LoadEntry.PathOf(input),
            Stamp = input.Stamp,
            Header = HeaderChanges.Write(file.Binding),
            BackfillWarning = null,
        };
        return queue.WaitUntilStaged(queue.Add(file, entry, claimed: []));
    }

    /// <summary>A load from before migration 0024 has no record of its options, so it takes this command's.</summary>
    private LoadOptions OptionsOf(LoadEntry held)
    {
        // Any number of rows may be rejected, as long as none of them is held now.
        var options = commandOptions with { Source = held.Source, MaxRejects = RejectLimit.Share(1) };
        if (held.LossyColumns is null)
        {
            return options;
        }

        var times = held.GivenTimes is null ? (WrittenClock?)null : Enum.Parse<WrittenClock>(held.GivenTimes);
        return options with { Units = held.GivenUnits, Times = times };
    }

    private string? ReasonToKeep(OutdatedLoad outdated, InputFile input, StagedFile staged)
    {
        if (staged.Entry.Status == LoadStatus.Refused)
        {
            return staged.Entry.Message;
        }

        var comparison = new RowComparison(session, outdated.Source, outdated.Load, staged.Entry);
        if (comparison.LosesRows())
        {
            var example = staged.Rejects is [{ Column: { } column } first, ..]
                ? $" Line {first.LineNumber} is rejected for \"{first.Reason}\" in {column.Quoted()}."
                : "";
            return $"Some of its rows would be lost.{example} To fit the source to the file, run "
                + $"`{Remedies.UpdateCommand(outdated.Source, input.Origin)}`. "
                + "To do without them, unload it and load it again.";
        }

        return outdated.Load.LossyColumns is null && comparison.ShiftsValues()
            ? "Its times or measures would change. Load it with the --times or --units that it was first loaded with."
            : null;
    }
}
