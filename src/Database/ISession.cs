using System.Data.Common;
using Warehouse.Database.Bulk;
using Warehouse.Database.Meanings;
using Warehouse.Dialect;

namespace Warehouse.Database;

/// <summary>
/// One connection. All SQL is T-SQL. Parameters are the properties of an object, or the entries of an
/// <c>IReadOnlyDictionary&lt;string, object?&gt;</c>, and appear in the text as <c>@name</c>.
/// </summary>
internal interface ISession : IDisposable
{
    /// <summary>Whether the engine keeps comments on objects, and this login may write them.</summary>
    bool CanWriteComments => false;

    /// <summary>Sets the engine's own comments on tables, views and columns, where they differ.</summary>
    void WriteComments(IReadOnlyList<ObjectComment> comments) => throw new NotSupportedException();

    /// <summary>Runs a script, which may hold several batches between GO lines.</summary>
    void Execute(SqlScript script, object? parameters = null);

    /// <summary>Streams the rows of a script's SELECT. Dispose the reader before the session's next call.</summary>
    DbDataReader Read(SqlScript script, object? parameters = null);

    /// <summary>The columns of a table or view, or null if there is none by that name.</summary>
    IReadOnlyList<Column>? Describe(ObjectName name);

    /// <summary>
    /// Appends rows, binding the columns by name; the table's other columns are NULL. Each batch is used up before the
    /// next is asked for, so one can be refilled. Outside a transaction, a failure may leave some of the rows behind.
    /// </summary>
    void BulkWrite(ObjectName table, IReadOnlyList<Column> columns, IEnumerable<RowBatch> batches);

    /// <summary>Commits what <paramref name="work"/> does in this session, or rolls it all back if it throws.</summary>
    void InTransaction(Action work);
}
