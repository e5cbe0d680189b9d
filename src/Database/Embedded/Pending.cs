using System.Data.Common;
using DuckDB.NET.Data;
using Warehouse.Dialect;
namespace Warehouse.Database.Embedded;

// Stands in until Interpreter/ exists; delete this file then.
internal sealed class Interpreter(DuckDBConnection connection, CancellationToken cancellation)
{
    private Exception No => new WarehouseException($"The embedded engine cannot run T-SQL on {connection.DataSource} yet ({cancellation.IsCancellationRequested}).");
    public void Execute(SqlScript script, IReadOnlyDictionary<string, object?> parameters) => throw No;
    public DbDataReader Read(SqlScript script, IReadOnlyDictionary<string, object?> parameters) => throw No;
    public IReadOnlyList<Column>? Describe(ObjectName name) => throw No;
    public void Forget() => throw No;
}
