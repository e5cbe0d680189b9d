using System.Data.Common;
using DuckDB.NET.Data;
using Warehouse.Database.Bulk;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Database.Meanings;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;

namespace Warehouse.Database.Embedded;

/// <summary>
/// One connection to a DuckDB file. T-SQL goes through the interpreter, and bulk rows go straight to DuckDB.
/// </summary>
internal sealed class EmbeddedSession(DuckDBConnection connection, CancellationToken cancellation)
    : ISession,
        IFileImporter
{
    private readonly Interpreter interpreter = new(connection, cancellation);

    public bool CanWriteComments => true;

    public void WriteComments(IReadOnlyList<ObjectComment> comments)
    {
        var writer = new DuckDbComments(new(connection, cancellation), interpreter.Locate);
        EngineException.Guard("comments", () => writer.Write(comments), cancellation);
    }

    public void Execute(SqlScript script, object? parameters = null) =>
        EngineException.Guard(script.File, () => interpreter.Execute(script, Parameters.Of(parameters)), cancellation);

    public DbDataReader Read(SqlScript script, object? parameters = null) =>
        EngineException.Guard(script.File, () => interpreter.Read(script, Parameters.Of(parameters)), cancellation);

    public IReadOnlyList<Column>? Describe(ObjectName name) =>
        EngineException.Guard(name.ToString(), () => interpreter.Describe(name), cancellation);

    // In a transaction, DuckDB writes full row groups straight to the file and not twice, through its log.
    public void BulkWrite(ObjectName table, IReadOnlyList<Column> columns, IEnumerable<RowBatch> batches) =>
        InTransaction(() =>
        {
            var tableColumns = Describe(table)
                ?? throw new WarehouseException($"The table {table} does not exist. Run `warehouse migrate`.");
            interpreter.CheckBulkWrite(table, columns);
            using var appender = new ChunkAppender(connection, table, tableColumns, columns);
            foreach (var batch in batches)
            {
                EngineException.Guard(table.ToString(), () => appender.Append(batch), cancellation);
            }

            EngineException.Guard(table.ToString(), appender.Flush, cancellation);
        });

    public long? TryInsertFromFile(ObjectName table, IReadOnlyList<Column> columns, string duckDbSelect, string path)
    {
        interpreter.CheckBulkWrite(table, columns);
        var names = Sql.List(columns.Select(column => Sql.Name(column.Name)));
        var insert = $"INSERT INTO {interpreter.Locate(table)} ({names}) {duckDbSelect}";
        using var command = new DuckDBCommand(insert, connection);
        command.Parameters.Add(new DuckDBParameter("path", path));
        using var interrupt = cancellation.Register(command.Cancel);
        try
        {
            return command.ExecuteNonQuery();
        }
        catch (DuckDBException)
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }
    }

    public void InTransaction(Action work)
    {
        if (interpreter.Transactions.IsInStep)
        {
            work();
            return;
        }

        interpreter.BeginStep();
        try
        {
            work();
            EngineException.Guard("commit", interpreter.Transactions.CommitStep, cancellation);
        }
        catch
        {
            interpreter.Transactions.RollBackAll();
            throw;
        }
    }

    /// <summary>Runs work in one snapshot, in which DuckDB itself refuses any change to the file.</summary>
    public void InReadOnlyTransaction(Action work)
    {
        var commands = new Commands(connection, CancellationToken.None);
        commands.Execute("BEGIN TRANSACTION READ ONLY");
        try
        {
            using var interrupts = new RepeatedInterrupt(connection, cancellation);
            work();
        }
        finally
        {
            commands.Execute("ROLLBACK");
        }
    }

    public EngineMemory MeasureMemory()
    {
        var commands = new Commands(connection, cancellation);
        var totals = EngineException.Guard("memory", () => commands.Query(EngineMemory.Query)[0], cancellation);
        return new(Cached: (long)totals[0]!, Working: (long)totals[1]!);
    }

    public void Dispose() => connection.Dispose();
}
