using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Relay;
using Warehouse.Loader.Fabric;

namespace Warehouse.Pipeline;

/// <summary>Opens a warehouse for one piece of work, to read or as its only writer, and closes it afterwards.</summary>
/// <param name="Target">The path of a DuckDB file, or a connection string.</param>
/// <param name="ProjectFolder">The user's own definitions, or null for the built-in ones alone.</param>
internal sealed record WarehouseOpener(
    string Target,
    string? ProjectFolder,
    Resources Resources,
    Feedback Feedback,
    CancellationToken Cancellation
)
{
    private static readonly TimeSpan ReaderWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WriterWait = TimeSpan.FromMinutes(5);

    /// <summary>How long to wait for another writer. By default a reader waits briefly and a writer long.</summary>
    public TimeSpan? LockWait { get; init; }

    /// <summary>Whether the work does less without the project's folder, so that its absence earns a warning.</summary>
    public bool NeedsProjectFolder { get; init; }

    /// <summary>Whether the work reads answers, so that tables which are behind their loads earn a warning.</summary>
    public bool ReadsAnswers { get; init; }

    /// <summary>Whether a reader that finds the file held by `serve` can do its work through that server.</summary>
    public bool MayReadThroughServer { get; init; }

    /// <summary>Read on first use, because fetching needs no definitions.</summary>
    public Definitions Definitions =>
        field ??= ProjectFolder is null ? Definitions.BuiltIn : Definitions.BuiltIn.WithProject(ProjectFolder);

    /// <summary>Whether a writer creates a database that the server lacks. Most work has no use for one.</summary>
    public DatabaseCreation Creation { get; init; } = DatabaseCreation.Never;

    /// <summary>Called before a warehouse is created, as a file or on a server. It throws to prevent that.</summary>
    public Action? BeforeCreating { get; init; }

    /// <summary>
    /// Opens the warehouse and tries the work once. Only the opening is repeated after a transient fault, as when a
    /// paused database is resuming.
    /// </summary>
    public T Open<T>(bool isReadOnly, Func<Workspace, T> work)
    {
        using var engine = WithRetries(() => OpenEngine(isReadOnly));
        return Run(work, engine);
    }

    /// <summary>
    /// Opens the warehouse as its writer. After a transient fault, such as a lost connection, it opens it again and
    /// repeats the work, which must be able to resume.
    /// </summary>
    public T WriteWithRetries<T>(Func<Workspace, T> work) =>
        WithRetries(() =>
        {
            using var engine = OpenEngine(isReadOnly: false);
            return Run(work, engine);
        });

    /// <summary>Opens the warehouse for a caller that keeps it open, and disposes it.</summary>
    public IEngine Hold(bool isReadOnly) => WithRetries(() => OpenEngine(isReadOnly));

    public Workspace WorkspaceOn(IEngine engine) => new(engine, Definitions, Resources, Feedback, Cancellation);

    private T WithRetries<T>(Func<T> work) =>
        TransientFaults.Retry(work, TransientFaults.Pauses, Feedback, Cancellation);

    private IEngine OpenEngine(bool isReadOnly)
    {
        // The definitions are read first, so that a mistyped project leaves no new, empty warehouse behind.
        _ = Definitions;
        if (Engines.IsNewFile(Target))
        {
            BeforeCreating?.Invoke();
        }

        var usualWait = isReadOnly ? ReaderWait : WriterWait;
        var options = new EngineOptions
        {
            IsReadOnly = isReadOnly,
            Creation = Creation,
            BeforeCreating = BeforeCreating,
            LockWait = LockWait ?? usualWait,
            Resources = Resources,
            Feedback = Feedback,
            Cancellation = Cancellation,
            OpenStaging = warehouse => ParquetStaging.FromEnvironment(warehouse, Feedback, Cancellation),
        };
        try
        {
            return Engines.Open(Target, options);
        }
        catch (ServedFileException held) when (isReadOnly && MayReadThroughServer)
        {
            return new RelayEngine(Target, held.Server, Cancellation);
        }
    }

    private T Run<T>(Func<Workspace, T> work, IEngine engine)
    {
        if (NeedsProjectFolder && !Definitions.HasProject && ProjectNotice.HasProject(engine))
        {
            Feedback.Warn(ProjectNotice.Text);
        }

        var result = work(WorkspaceOn(engine));

        // The work may have migrated the warehouse or edited a settings table, so this is asked afterwards.
        if (ReadsAnswers)
        {
            BacklogNotice.Give(engine, Feedback);
        }

        return result;
    }
}
