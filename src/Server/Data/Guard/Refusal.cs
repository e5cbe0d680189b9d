using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Server.Data.Guard;

/// <summary>Words the guard's refusal of one part of a query.</summary>
internal static class Refusal
{
    public static UsageException Of(TSqlFragment node, string reason) =>
        new($"query, line {Math.Max(node.StartLine, 1)}: {node.Text().Quoted()} is not allowed here. {reason}");
}
