using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Lineage;

/// <summary>
/// Knows the columns of every table, view and table function, and the direct sources of each column. It learns them
/// from scripts alone: give it the migrations in order, then each view after those it reads, then the procedures.
/// </summary>
internal sealed class ColumnLineage
{
    private readonly Dictionary<ObjectName, List<TracedColumn>> objects = [];

    public IEnumerable<ObjectName> Objects => objects.Keys;

    /// <summary>Null for an unknown object. A table's column has sources only if a procedure writes it.</summary>
    public IReadOnlyList<TracedColumn>? ColumnsOf(ObjectName name) => objects.GetValueOrDefault(name);

    public void Read(SqlScript script) => Read(ScriptParser.Parse(script));

    public void Read(TSqlScript tree)
    {
        tree.Accept(new StatementTracer(objects));
        foreach (var temporary in objects.Keys.Where(name => name.IsTemporary()).ToList())
        {
            objects.Remove(temporary);
        }
    }
}
