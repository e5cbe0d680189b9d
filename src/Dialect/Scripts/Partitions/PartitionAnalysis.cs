using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>
/// Finds out whether a script makes each row from one partition of its data alone, be that a load or a day. Only
/// then can it be redone a partition at a time. It follows views and functions, and what it cannot tell counts as
/// looking across partitions.
/// </summary>
/// <param name="scriptOf">The script of a view or function, or null for any other name.</param>
/// <param name="rowsOfTable">How a table is partitioned.</param>
internal sealed class PartitionAnalysis(
    Func<ObjectName, SqlScript?> scriptOf,
    Func<ObjectName, PartitionedRows> rowsOfTable
)
{
    private readonly Dictionary<ObjectName, PartitionedRows> known = [];

    /// <summary>The first thing met that looks across partitions, such as "a window in core.line (line 4)".</summary>
    public string? Crossing { get; private set; }

    /// <summary>The rows of a table, view or function.</summary>
    public PartitionedRows RowsOf(ObjectName name)
    {
        if (known.TryGetValue(name, out var rows))
        {
            return rows;
        }

        // A function that calls itself finds this entry.
        known[name] = PartitionedRows.Constant;
        known[name] = scriptOf(name) is { } script ? RowsOfModule(name, script) : rowsOfTable(name);
        return known[name];
    }

    /// <summary>The rows that a call reads. A call of a column's method reads none.</summary>
    public PartitionedRows RowsOfFunction(ObjectName name) =>
        scriptOf(name) is null ? PartitionedRows.Constant : RowsOf(name);

    public void ReadProcedure(ObjectName name, SqlScript script) =>
        ScriptParser.Parse(script).Accept(new ProcedureStatements(new QueryAnalysis(this, name)));

    public void Note(string crossing) => Crossing ??= crossing;

    private PartitionedRows RowsOfModule(ObjectName name, SqlScript script)
    {
        var tree = ScriptParser.Parse(script);
        var queries = new QueryAnalysis(this, name);
        if (tree.All<ViewStatementBody>() is [var view])
        {
            return queries.RowsOf(view.SelectStatement).Renamed([.. view.Columns.Select(column => column.Value)]);
        }

        if (tree.All<SelectFunctionReturnType>() is [var inline])
        {
            return queries.RowsOf(inline.SelectStatement);
        }

        return queries.RowsOfUnknown(tree, "a function");
    }
}
