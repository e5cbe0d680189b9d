using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using DuckDB.NET.Data;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Database.Relay;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;

namespace Warehouse.Database.Embedded;

/// <summary>
/// A warehouse in one DuckDB file. DuckDB locks the file for one writer or any number of readers, so no other writer's
/// lock is needed.
/// </summary>
internal sealed partial class EmbeddedEngine : IEngine
{
    // The rest of the memory is for .NET, and for what DuckDB allocates outside its own count.
    private const int MemoryPercent = 60;
    private const int BytesPerMebibyte = 1024 * 1024;

    private static readonly TimeSpan LockPollInterval = TimeSpan.FromMilliseconds(200);

    private static readonly string[] DataFileExtensions =
    [
        ".csv",
        ".tsv",
        ".json",
        ".jsonl",
        ".ndjson",
        ".parquet",
        ".gz",
        ".zst",
        ".xlsx",
    ];

    private readonly string connectionString;
    private readonly CancellationToken cancellation;
    private readonly Feedback feedback;

    // Keeps the file open, and so locked, between sessions.
    private DuckDBConnection? lockConnection;

    // The write-ahead log, which holds what is committed but not yet in the file itself. Null for a reader.
    private string? logPath;

    private EmbeddedEngine(string path, EngineOptions options)
    {
        Description = path;
        cancellation = options.Cancellation;
        feedback = options.Feedback;
        var memoryMebibytes = options.Resources.MemoryBytes * MemoryPercent / 100 / BytesPerMebibyte;
        connectionString = new DuckDBConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            ["access_mode"] = options.IsReadOnly ? "READ_ONLY" : "READ_WRITE",
            ["threads"] = options.Resources.Threads.ToString(CultureInfo.InvariantCulture),
            ["memory_limit"] = $"{memoryMebibytes}MiB",
            ["checkpoint_threshold"] = "256MiB",
            ["autoinstall_known_extensions"] = "false",
        }.ConnectionString;
    }

    public string Description { get; }

    public bool CanDeployAndRebuildTogether => true;

    public bool Exists => lockConnection is not null;

    public static EmbeddedEngine Open(string path, EngineOptions options)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new UsageException(
                $"'{path}' is not a file. Give --db a file such as warehouse.duckdb, or a SQL Server connection string."
            );
        }

        var engine = new EmbeddedEngine(path, options);
        if (File.Exists(path))
        {
            RefuseDataFile(path);
        }
        else if (options.IsReadOnly)
        {
            return engine;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        engine.lockConnection = engine.OpenWhenFree(options);
        if (!options.IsReadOnly)
        {
            engine.PrepareToWrite(new(engine.lockConnection, options.Cancellation));
        }

        return engine;
    }

    public ISession Connect(bool isCancellable = true) => ConnectUntil(isCancellable ? cancellation : default);

    public ISession ConnectUntil(CancellationToken cancellation)
    {
        if (!Exists)
        {
            throw new WarehouseException(
                $"There is no warehouse at {Description}. "
                    + "Make one with `warehouse run PATH` or `warehouse demo`, or name another with --db."
            );
        }

        var connection = new DuckDBConnection(connectionString);
        connection.Open();
        return new EmbeddedSession(connection, cancellation);
    }

    public IReadOnlyList<SqlScript> Adapt(IReadOnlyList<SqlScript> scripts) => scripts;

    /// <summary>
    /// Stops DuckDB's own threads during the work. Otherwise a session spins while one of them runs its task, which
    /// takes a sixth of the time of a CSV load.
    /// </summary>
    public T OnCallersThreads<T>(Func<T> work)
    {
        var commands = new Commands(lockConnection!, CancellationToken.None);
        commands.Execute("SET external_threads = current_setting('threads')");
        try
        {
            return work();
        }
        finally
        {
            RestartThreads(commands);
        }
    }

    public void Dispose()
    {
        if (File.Exists(logPath))
        {
            Checkpoint();
        }

        logPath = null;
        lockConnection?.Dispose();
    }

    /// <summary>A server goes on after a failed load, and must not be left without threads.</summary>
    private static void RestartThreads(Commands commands)
    {
        try
        {
            commands.Execute("RESET external_threads");
        }
        catch (DuckDBException)
        {
            // The database has failed as a whole. The work's own error says why.
        }
    }

    private void PrepareToWrite(Commands commands)
    {
        try
        {
            LoadIndexes(commands);
            var file = commands.Scalar("SELECT path FROM duckdb_databases() WHERE database_name = current_database()");
            logPath = $"{file}.wal";
        }
        catch (DuckDBException error)
        {
            Dispose();
            throw CannotOpen(error);
        }
    }

    /// <summary>Moves the log into the file. DuckDB does so as it closes too, but then it hides a failure.</summary>
    private void Checkpoint()
    {
        try
        {
            new Commands(lockConnection!, CancellationToken.None).Execute("CHECKPOINT");
        }
        catch (DuckDBException error)
            when (error.Message.Contains("other write transactions", StringComparison.Ordinal))
        {
            // Under `serve`, a long read still needs the rows from before this run. A later run, or the server as it
            // closes, moves the log.
        }
        catch (DuckDBException error)
        {
            feedback.Warn(
                $"The latest changes are safe in {logPath}, but could not be moved into {Description}. "
                    + $"{EngineException.Describe(error)} Keep the two files together: a copy of {Description} alone "
                    + "lacks those changes. The next command that writes, such as `warehouse migrate`, moves them."
            );
        }
    }

    private EngineException CannotOpen(DuckDBException error) =>
        new($"Cannot open {Description}: {EngineException.Describe(error)}", error);

    // Given a CSV or Parquet file, DuckDB would open a database in memory over it, and all that was loaded would be
    // lost.
    private static void RefuseDataFile(string path)
    {
        if (DataFileExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            throw new UsageException(
                $"{path} is a data file, not a warehouse. "
                    + "Give it to `warehouse load`, and give --db a file such as warehouse.duckdb."
            );
        }
    }

    // DuckDB loads an index on first use. Until then, a key that a transaction deletes cannot be inserted again in it.
    private static void LoadIndexes(Commands commands)
    {
        var tables = commands.Query("SELECT DISTINCT database_name, schema_name, table_name FROM duckdb_indexes()");
        foreach (var nameParts in tables)
        {
            var table = string.Join('.', nameParts.Select(part => Sql.Name((string)part!)));
            commands.Query($"SELECT 1 FROM {table} WHERE rowid = 0");
        }
    }

    private DuckDBConnection OpenWhenFree(EngineOptions options)
    {
        var waited = Stopwatch.StartNew();
        for (var attempt = 0; ; attempt++)
        {
            var connection = new DuckDBConnection(connectionString);
            try
            {
                connection.Open();
                return connection;
            }
            catch (DuckDBException error) when (LockConflict().IsMatch(error.Message))
            {
                connection.Dispose();
                var holder = DescribeHolder(error);
                if (ServerNote.ReadBeside(Description) is { } server && holder == $"process {server.ProcessId}")
                {
                    throw new ServedFileException(Description, server);
                }

                if (waited.Elapsed >= options.LockWait)
                {
                    throw new WarehouseException(
                        $"{Description} is in use by {holder}. "
                            + "A DuckDB file takes one writer or any number of readers, never both: "
                            + "try again when it has finished."
                    );
                }

                if (attempt == 0 && !options.IsReadOnly)
                {
                    options.Feedback.Warn($"Waiting for {Description}, which {holder} is using.");
                }
            }
            catch (DuckDBException error)
            {
                connection.Dispose();
                throw CannotOpen(error);
            }

            cancellation.WaitHandle.WaitOne(LockPollInterval);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private static string DescribeHolder(DuckDBException lockError)
    {
        var match = LockHolder().Match(lockError.Message);
        return match.Success ? $"process {match.Groups["id"].Value}" : "another process";
    }

    [GeneratedRegex("Could not set lock|already open in|used by another process")]
    private static partial Regex LockConflict();

    [GeneratedRegex(@"\(PID (?<id>\d+)\)")]
    private static partial Regex LockHolder();
}
