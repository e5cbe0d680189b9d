using Warehouse.Database;
using Warehouse.Database.Relay;
using Warehouse.Pipeline;
using Warehouse.Server.Hosting;
using Warehouse.Server.Scheduling;

namespace Warehouse.Server;

/// <summary>The life of `serve`: opens the warehouse, listens, and keeps the schedule until it is cancelled.</summary>
/// <param name="schedule">Null to serve what is there, and run nothing.</param>
internal sealed class Service(WarehouseOpener opener, ServerOptions options, Schedule? schedule)
{
    // A run may block every thread of the pool, which grows only slowly. These are then left for the requests.
    private const int SpareThreads = 16;

    public void Run(Action<Uri> onListening)
    {
        options.Validate();
        Listening.Try(options);
        ThreadPool.GetMinThreads(out var workers, out var completions);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + SpareThreads), completions);

        using var warehouse = Open();
        WarnIfRunsBlockReaders(warehouse);
        var runs = new RunState();
        using var server = new WebServer(warehouse, options, runs);
        LeaveNote(warehouse.FilePath, server.Note);
        try
        {
            onListening(server.Url);
            schedule?.Keep(warehouse, runs, opener.Cancellation);
            opener.Cancellation.WaitHandle.WaitOne();
        }
        finally
        {
            RemoveNote(warehouse.FilePath, server.Note);
        }
    }

    private static void RemoveNote(string? file, ServerNote note)
    {
        // Two servers that only read can share a file, and the note is then the later one's.
        if (file is not null && ServerNote.ReadBeside(file) == note)
        {
            File.Delete(ServerNote.PathBeside(file));
        }
    }

    /// <summary>A new warehouse gets its tables and views first, so that even the first request is answered.</summary>
    private ServedWarehouse Open()
    {
        using (var found = new ServedWarehouse(opener, willWrite: schedule is not null))
        {
            if (!found.HasViews())
            {
                Deploy(found.Workspace.Engine);
            }
        }

        return new ServedWarehouse(opener, willWrite: schedule is not null);
    }

    private void Deploy(IEngine engine)
    {
        if (schedule is null)
        {
            throw new WarehouseException(
                $"There is no warehouse to serve at {engine.Description}. "
                    + "Give `warehouse serve` a PATH to load, or name another warehouse with --db."
            );
        }

        schedule.Migrate();
    }

    private void WarnIfRunsBlockReaders(ServedWarehouse warehouse)
    {
        var engine = warehouse.Workspace.Engine;
        if (warehouse.FilePath is not null || !engine.CanDeployAndRebuildTogether)
        {
            return;
        }

        using var session = engine.Connect();
        const string Setting = "SELECT is_read_committed_snapshot_on FROM sys.databases WHERE name = DB_NAME()";
        if (session.Scalar<bool?>(Setting) == false)
        {
            opener.Feedback.Warn(
                $"Requests will wait for each run, because READ_COMMITTED_SNAPSHOT is off in {engine.Description}. "
                    + "Turn it on with ALTER DATABASE CURRENT SET READ_COMMITTED_SNAPSHOT ON."
            );
        }
    }

    private void LeaveNote(string? file, ServerNote note)
    {
        try
        {
            if (file is not null)
            {
                note.WriteBeside(file);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            opener.Feedback.Warn($"Other commands will not find this server. {error.Message}");
        }
    }
}
