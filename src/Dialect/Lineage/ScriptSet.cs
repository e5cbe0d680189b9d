using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Dialect.Lineage;

/// <summary>
/// Reads all the scripts of a warehouse, parsing each once: the lineage of every column, the script that first makes
/// each object, and the comments on tables and columns.
/// </summary>
internal sealed class ScriptSet
{
    private readonly Dictionary<ObjectName, (SqlScript Script, TSqlScript Tree)> unread = [];

    /// <param name="migrations">In the order in which they are applied.</param>
    /// <param name="transforms">In any order.</param>
    public ScriptSet(IEnumerable<SqlScript> migrations, IEnumerable<SqlScript> transforms)
    {
        foreach (var migration in migrations)
        {
            ReadMigration(migration);
        }

        var procedures = new List<ObjectName>();
        foreach (var script in transforms)
        {
            var tree = ScriptParser.Parse(script);
            var statement = FirstStatement(tree);
            if (NameOf(statement) is { } name && unread.TryAdd(name, (script, tree)))
            {
                procedures.AddRange(statement is ProcedureStatementBody ? [name] : []);
            }
        }

        foreach (var name in unread.Keys.Except(procedures).Concat(procedures).ToList())
        {
            ReadTransform(name);
        }
    }

    public ColumnLineage Lineage { get; } = new();

    /// <summary>The migration that first makes each table, and those that are since dropped too.</summary>
    public Dictionary<ObjectName, SqlScript> Tables { get; } = [];

    public Dictionary<ObjectName, SqlScript> Transforms { get; } = [];

    public Dictionary<ObjectName, string> TableTexts { get; } = [];

    /// <summary>The comment that ends a column's line, in a migration or in a view's final SELECT.</summary>
    public Dictionary<ObjectColumn, string> ColumnTexts { get; } = [];

    private static TSqlStatement? FirstStatement(TSqlScript tree) =>
        tree.Batches.SelectMany(batch => batch.Statements).FirstOrDefault();

    private static ObjectName? NameOf(TSqlStatement? statement) =>
        statement switch
        {
            ViewStatementBody view => FromTracer.NameOf(view.SchemaObjectName),
            FunctionStatementBody function => FromTracer.NameOf(function.Name),
            ProcedureStatementBody procedure => FromTracer.NameOf(procedure.ProcedureReference.Name),
            _ => null,
        };

    private void ReadMigration(SqlScript script)
    {
        var tree = ScriptParser.Parse(script);
        Lineage.Read(tree);
        foreach (var table in Lineage.Objects)
        {
            Tables.TryAdd(table, script);
        }

        foreach (var (table, column, text) in TableComments.In(tree))
        {
            if (column is null)
            {
                TableTexts[table] = text;
            }
            else
            {
                ColumnTexts[new(table, column)] = text;
            }
        }
    }

    /// <summary>Reads a transform after those that it names.</summary>
    private void ReadTransform(ObjectName name)
    {
        if (!unread.Remove(name, out var transform))
        {
            return;
        }

        var named = new NamedObjects();
        transform.Tree.Accept(named);
        named.Names.ForEach(ReadTransform);

        Lineage.Read(transform.Tree);
        Transforms[name] = transform.Script;
        if (FirstStatement(transform.Tree) is ViewStatementBody view)
        {
            foreach (var (column, text) in ViewComments.In(view))
            {
                ColumnTexts[new(name, column)] = text;
            }
        }
    }

    private sealed class NamedObjects : TSqlFragmentVisitor
    {
        public List<ObjectName> Names { get; } = [];

        public override void Visit(NamedTableReference node) => Names.Add(FromTracer.NameOf(node.SchemaObject));

        public override void Visit(SchemaObjectFunctionTableReference node) =>
            Names.Add(FromTracer.NameOf(node.SchemaObject));
    }
}
