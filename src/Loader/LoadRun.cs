using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Rows;
using Warehouse.Loader.SmallFiles;
using Warehouse.Loader.Sources;
using Warehouse.Storage;

namespace Warehouse.Loader;

/// <summary>
/// Loads a list of files: skips those that need no reading, stages the others, and has each outcome recorded. Large
/// files are staged on several threads, and small ones are written in groups. Every decision and every write to the
/// journal is made on the calling thread, in the order of the paths, so the outcome is that of loading them one at a
/// time.
/// </summary>
internal sealed class LoadRun : IDisposable
{
    private readonly Workspace workspace;
    private readonly LoadJournal journal;
    private readonly IReadOnlyList<InputFile> inputs;
    private readonly LoadOptions options;
    private readonly ReloadRules rules;
    private readonly StagingQueue queue;
    private readonly OutcomeRecorder recorder;
    private readonly LoadNotices notices;
    private readonly SmallFileGroup smallFiles;
    private readonly Dictionary<InputFile, FileResult> results = new(ReferenceEqualityComparer.Instance);

    public LoadRun(
        Workspace workspace,
        ISession session,
        LoadJournal journal,
        SourceCatalog catalog,
        IReadOnlyList<InputFile> inputs,
        LoadOptions options
    )
    {
        this.workspace = workspace;
        this.journal = journal;
        this.inputs = inputs;
        this.options = options;
        rules = new(journal, inputs, options.WhenChanged);
        queue = new(workspace, session, journal, catalog, options);
        notices = new(journal, catalog, workspace.Feedback);
        recorder = new(session, journal, rules, queue, notices, workspace.Feedback);
        smallFiles = new(workspace, session, journal, notices, options);
    }

    /// <param name="backfilled">The inputs that this command has already read, which get no second result.</param>
    public List<FileResult> Run(IReadOnlySet<string> backfilled)
    {
        foreach (var input in inputs.Where(input => !backfilled.Contains(input.Path)))
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            Start(input);
            queue.WaitForFreeThread();
            while (queue.Pending.FirstOrDefault() is { Staging.IsCompleted: true })
            {
                FinishOldest();
            }
        }

        FinishPending();
        smallFiles.Commit();
        notices.WarnOfRepeats();
        notices.NotePassedOver();
        notices.WarnOfRejects();
        if (options.WhenChanged == WhenChanged.Replace)
        {
            notices.WarnIfNothingWasReplaced();
        }

        return [.. inputs.Where(results.ContainsKey).Select(input => results[input])];
    }

    public void Dispose() => queue.Dispose();

    private static bool IsPassedOver(InputFile input, FileRefusedException refusal) =>
        refusal.IsCompanion ? !input.IsNamed : refusal.IsUnrecognised && input.IsDoubtful;

    /// <summary>Skips a file, queues its refusal, adds it to the small files, or starts to stage it.</summary>
    private void Start(InputFile input)
    {
        if (rules.Unchanged(input) is { } held)
        {
            results[input] = FileResult.Skipped(input.Name, held.Source, $"Already loaded, as load {held.LoadId}.");
            return;
        }

        var entry = LoadEntry.Of(input);
        OpenFile? file = null;
        try
        {
            file = queue.Open(input);
            entry = LoadEntry.Of(input, file);
            FinishFilesThatAffect(entry);
            if (Skip(input, entry, file.Binding.Source) is { } skipped)
            {
                results[input] = skipped;
                return;
            }

            // This refuses a changed file if the user has not said whether to replace or append.
            var claimed = file.Binding.Source.Definition.KeepsSnapshots ? [] : rules.ClaimedBy(entry, input);
            notices.NoteIgnoredColumns(input, file.Binding);
            entry = entry with { HasNewHeader = entry.IsNested && journal.Headers.IsNew(entry) };
            if (claimed.Count == 0 && smallFiles.IsSmall(file))
            {
                var isLoaded = TryLoadAsSmall(file, entry);
                if (isLoaded)
                {
                    return;
                }

                file = queue.Open(input);
            }

            smallFiles.Commit();
            queue.Add(file, entry, claimed);

            // The stager closes the file from here on.
            file = null;
        }
        catch (FileRefusedException refusal) when (refusal.HasNoRows)
        {
            notices.PassOver(input, "without rows");
        }
        catch (FileRefusedException refusal) when (IsPassedOver(input, refusal))
        {
            notices.PassOver(input, "not data of any source");
        }
        catch (Exception error) when (FileRefusedException.From(error) is { } refusal)
        {
            smallFiles.Commit();
            queue.AddRefused(input, entry, refusal);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>
    /// The reload rules read the journal, so it must first hold every outcome that could change their answer.
    /// </summary>
    private void FinishFilesThatAffect(LoadEntry entry)
    {
        while (queue.Pending.Any(earlier => earlier.Claimed.Count > 0 || ReloadRules.AreRelated(earlier.Entry, entry)))
        {
            FinishOldest();
        }
    }

    /// <summary>
    /// Skips a file whose content is already loaded, was unloaded, or has given way to a load before. Null if the file
    /// is to be read.
    /// </summary>
    private FileResult? Skip(InputFile input, LoadEntry entry, Source source)
    {
        var hash = new Lazy<string>(() => ContentStream.HashOf(input, workspace.Cancellation));
        var isKeyed = source.Definition.Key.Count > 0;
        if (rules.SameContent(entry, hash, isKeyed) is { } same)
        {
            if (isKeyed && rules.MayReturnTo(same, entry))
            {
                if (options.WhenChanged == WhenChanged.Append)
                {
                    return null;
                }

                workspace.Feedback.Warn(
                    $"{input.Name} has the same bytes as {same.Label}, which other files have followed. "
                        + "If the data has returned to that state, load it with --append."
                );
            }

            if (same.Path == entry.Path || rules.HasLeftArchive(input, same))
            {
                // With its new path and stamp in the journal, the file is skipped unread next time.
                journal.Update(same with { Path = entry.Path, Stamp = entry.Stamp });
            }

            return FileResult.Skipped(input.Name, same.Source, $"Already loaded, as {same.Label}.");
        }

        if (!options.RestoresUnloaded && rules.Unloaded(entry, hash, isKeyed) is { } unloaded)
        {
            var message =
                $"It was unloaded as load {unloaded.LoadId}, so it stays out. "
                + $"To bring it back, run `warehouse load {Remedies.Argument(input.Origin)}`.";
            return FileResult.Skipped(input.Name, unloaded.Source, message) with { WasUnloaded = true };
        }

        return rules.Superseding(entry, hash) is { } better
            ? FileResult.Skipped(input.Name, better.Source, $"Superseded by {better.Label}.")
            : null;
    }

    private bool TryLoadAsSmall(OpenFile file, LoadEntry entry)
    {
        FinishPending();
        if (smallFiles.TryAdd(file, entry) is not { } result)
        {
            return false;
        }

        results[file.Input] = result;
        ReportProgress();
        return true;
    }

    private void FinishPending()
    {
        while (queue.Pending.Count > 0)
        {
            FinishOldest();
        }
    }

    /// <summary>Waits for the oldest pending file, and records its outcome.</summary>
    private void FinishOldest()
    {
        var file = queue.Pending.First();
        results[file.Input] = recorder.Record(file, queue.WaitUntilStaged(file));
        queue.RemoveOldest();
        ReportProgress();
    }

    private void ReportProgress() => workspace.Feedback.Progress(new("load", results.Count, inputs.Count, "files"));
}
