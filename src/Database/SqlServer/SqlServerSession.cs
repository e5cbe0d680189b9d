using System.Data;
using System.Data.Common;
using DbUp.Support;
using Microsoft.Data.SqlClient;
using Warehouse.Database.Bulk;
using Warehouse.Database.Meanings;
using Warehouse.Dialect;

namespace Warehouse.Database.SqlServer;

/// <summary>
/// One connection to SQL Server. Scripts are sent as they are, a batch at a time, and bulk rows go through SqlBulkCopy.
/// </summary>
internal sealed class SqlServerSession : ISession
{
    // A full columnstore row group, which is compressed as it arrives and skips the delta store.
    private const int RowGroupRows = 1_048_576;

    private readonly SqlConnection connection;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenRegistration onCancel;
    private volatile SqlCommand? running;
    private SqlTransaction? transaction;

    public SqlServerSession(SqlConnection connection, Action<SqlCommand> interrupt, CancellationToken cancellation)
    {
        this.connection = connection;
        this.cancellation = cancellation;
        onCancel = cancellation.Register(() =>
        {
            if (running is { } command)
            {
                interrupt(command);
            }
        });
    }

    /// <summary>True for a server that rolls back at any error by itself, and has no XACT_ABORT.</summary>
    public bool AbortsOnError { get; init; }

    /// <summary>The lock that the session writes under, or null for a reader.</summary>
    public WriterLock? WriterLock { get; init; }

    public bool IsBabelfish { get; init; }

    public bool CanWriteComments => ExtendedProperties.MayWrite(this);

    public void WriteComments(IReadOnlyList<ObjectComment> comments) =>
        ExtendedProperties.Write(this, comments, IsBabelfish);

    public void Execute(SqlScript script, object? parameters = null)
    {
        foreach (var batch in Batches(script))
        {
            EngineException.Guard(script.File, () => Command(batch, parameters).ExecuteNonQuery(), cancellation);
        }
    }

    public DbDataReader Read(SqlScript script, object? parameters = null)
    {
        var batches = Batches(script);
        foreach (var batch in batches.SkipLast(1))
        {
            Execute(script with { Text = batch }, parameters);
        }

        return EngineException.Guard(script.File, StartLastBatch, cancellation);

        ServerReader StartLastBatch()
        {
            var command = Command(batches.LastOrDefault(";"), parameters);
            return new ServerReader(command, command.ExecuteReader(), script.File, cancellation);
        }
    }

    public IReadOnlyList<Column>? Describe(ObjectName name) => ServerColumns.Read(this, name);

    public void BulkWrite(ObjectName table, IReadOnlyList<Column> columns, IEnumerable<RowBatch> batches)
    {
        using var copy = new SqlBulkCopy(
            connection,
            SqlBulkCopyOptions.KeepNulls | SqlBulkCopyOptions.CheckConstraints,
            transaction
        )
        {
            DestinationTableName = table.Quoted,
            EnableStreaming = true,
            BulkCopyTimeout = 0,
            BatchSize = RowGroupRows,
        };
        foreach (var column in columns)
        {
            copy.ColumnMappings.Add(column.Name, column.Name);
        }

        using var rows = new RowBatchReader(columns, batches, cancellation);
        EngineException.Guard(table.ToString(), Write, cancellation);
        rows.ThrowIfSourceFailed();

        void Write()
        {
            WriterLock?.ThrowIfLost();
            copy.WriteToServer(rows);
        }
    }

    public void InTransaction(Action work)
    {
        if (transaction is not null)
        {
            work();
            return;
        }

        // Without XACT_ABORT, a procedure would carry on past a statement that failed.
        if (!AbortsOnError)
        {
            Execute("SET XACT_ABORT ON;");
        }

        try
        {
            // Disposing a transaction that has not committed rolls it back.
            transaction = connection.BeginTransaction();
            using (transaction)
            {
                work();
                EngineException.Guard("commit", () => Commit(transaction), cancellation);
            }
        }
        finally
        {
            transaction = null;
        }
    }

    public void Dispose()
    {
        onCancel.Dispose();
        running?.Dispose();
        connection.Dispose();
    }

    private static List<string> Batches(SqlScript script) =>
        [.. new SqlCommandSplitter().SplitScriptIntoCommands(script.Text)];

    private void Commit(SqlTransaction finished)
    {
        WriterLock?.Check();
        WriterLock?.ThrowIfLost();
        finished.Commit();
    }

    private SqlCommand Command(string text, object? parameters)
    {
        WriterLock?.ThrowIfLost();
        var command = new SqlCommand(text, connection, transaction);
        foreach (var (name, value) in Parameters.Of(parameters))
        {
            var parameter = command.Parameters.AddWithValue($"@{name}", value ?? DBNull.Value);
            if (value is DateTime)
            {
                // The default, datetime, would round to 1/300 of a second.
                parameter.SqlDbType = SqlDbType.DateTime2;
            }
        }

        running?.Dispose();
        running = command;
        return command;
    }
}
