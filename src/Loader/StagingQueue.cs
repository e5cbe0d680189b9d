using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Sources;
using Warehouse.Storage;

namespace Warehouse.Loader;

/// <summary>
/// The files whose rows are being written to staging, each on a thread of its own. The caller takes them out in the
/// order in which they were added, and records their outcomes.
/// </summary>
internal sealed class StagingQueue(
    Workspace workspace,
    ISession session,
    LoadJournal journal,
    SourceCatalog catalog,
    LoadOptions options
) : IDisposable
{
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(
        workspace.Cancellation
    );
    private readonly SettledFormats formats = new(journal);
    private readonly FileStager stager = new(workspace.Engine, options, workspace.Resources.Threads);
    private readonly Queue<PendingFile> pending = [];

    /// <summary>The oldest first.</summary>
    public IReadOnlyCollection<PendingFile> Pending => pending;

    /// <summary>Stops the files that are still being written, so that no writer outlives a failed run.</summary>
    public void Dispose()
    {
        stop.Cancel();
        WaitForWriters();
        stop.Dispose();
    }

    public OpenFile Open(InputFile input) => new(input, catalog, stop.Token);

    /// <summary>Gives a file its load id and starts to stage it. From then on, the stager closes the file.</summary>
    public PendingFile Add(OpenFile file, LoadEntry entry, List<LoadEntry> claimed)
    {
        var columns = file.Binding.Source.StagingColumns(session);
        var format = formats.For(entry, file.Input);
        var begun = journal.Begin(entry.WithGiven(options));
        var staging = LongRunning.Start(() => stager.Stage(file, begun, columns, format));
        var added = new PendingFile(file.Input, begun, claimed, format, staging);
        pending.Enqueue(added);
        return added;
    }

    /// <summary>Adds a file that was refused unread, so that it is recorded in its turn.</summary>
    public void AddRefused(InputFile input, LoadEntry entry, FileRefusedException refusal)
    {
        var begun = journal.Begin(entry);
        var refused = Task.FromResult(StagedFile.Refused(begun, refusal));
        pending.Enqueue(new(input, begun, Claimed: [], Format: null, refused));
    }

    public void RemoveOldest() => pending.Dequeue();

    public void WaitForFreeThread()
    {
        var threads = Math.Max(1, workspace.Resources.Threads);
        for (var writers = RunningWriters(); writers.Length >= threads; writers = RunningWriters())
        {
            Task.WaitAny(writers);
        }
    }

    /// <summary>
    /// Comes before every delete from staging, since on SQL Server a delete beside a bulk write to the same table can
    /// deadlock. A writer's error is thrown later, when its file is finished.
    /// </summary>
    public void WaitForWriters() => LongRunning.WaitIgnoringErrors(RunningWriters());

    private Task[] RunningWriters() => [.. pending.Select(file => file.Staging).Where(task => !task.IsCompleted)];

    /// <summary>A file that changed meanwhile is refused, whatever else came of reading it.</summary>
    public StagedFile WaitUntilStaged(PendingFile file)
    {
        var input = file.Input;
        stager.GiveSpareThreadsTo(file.Entry.LoadId);
        try
        {
            var staged = InRightFormat(file, file.Staging.GetAwaiter().GetResult());
            return input.HasChanged() ? RefuseAsChanged(file.Entry) : staged;
        }
        catch (Exception error) when (error is not OperationCanceledException && input.HasChanged())
        {
            return RefuseAsChanged(file.Entry);
        }
    }

    private StagedFile RefuseAsChanged(LoadEntry entry)
    {
        WaitForWriters();
        journal.DeleteRows(entry);
        return StagedFile.Refused(
            entry,
            new("It changed while it was being loaded, so none of it was kept. Load it again once it is complete.")
        );
    }

    /// <summary>Stages a file again if an earlier file of this run, or the file itself, shows another format.</summary>
    private StagedFile InRightFormat(PendingFile file, StagedFile staged)
    {
        if (file.Format is not { } format)
        {
            return staged;
        }

        var input = file.Input;
        var settled = formats.For(file.Entry, input);
        if (settled != format)
        {
            format = settled;
            staged = StageAgain(file, format);
        }

        if (staged.ShownFormat != format)
        {
            format = staged.ShownFormat;
            staged = StageAgain(file, format);
        }

        SettledFormats.Note(input, format, workspace.Feedback);
        return staged with { Entry = formats.Remember(staged.Entry, input, format) };
    }

    /// <summary>Reads a file again, now that it is known how it writes dates and numbers.</summary>
    private StagedFile StageAgain(PendingFile file, ValueFormat format)
    {
        WaitForWriters();
        journal.DeleteRows(file.Entry);
        OpenFile reopened;
        try
        {
            reopened = Open(file.Input);
        }
        catch (Exception error) when (FileRefusedException.From(error) is { } refusal)
        {
            return StagedFile.Refused(file.Entry, refusal);
        }

        return stager.Stage(reopened, file.Entry, reopened.Binding.Source.StagingColumns(session), format);
    }
}
