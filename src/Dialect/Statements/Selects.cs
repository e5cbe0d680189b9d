using System.Globalization;
using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect.Expressions;
using Warehouse.Dialect.Queries;

namespace Warehouse.Dialect.Statements;

/// <summary>Translates a SELECT statement, whose rows go to the caller, a variable, a new table or a view.</summary>
internal static class Selects
{
    /// <summary>Of the hints, only MAXRECURSION can change a result.</summary>
    public static Context ContextOf(StatementWithCtesAndXmlNamespaces node, string file, ICatalog catalog)
    {
        var hints = node.OptimizerHints.OfType<LiteralOptimizerHint>();
        var limit = hints.FirstOrDefault(hint => hint.HintKind == OptimizerHintKind.MaxRecursion);
        if (limit is null)
        {
            return new(file, catalog);
        }

        return new(file, catalog) { MostRecursion = int.Parse(limit.Value.Value, CultureInfo.InvariantCulture) };
    }

    public static Query Bind(Context context, SelectStatement node)
    {
        RefusalException.IfPresent(node.ComputeClauses.FirstOrDefault());
        return CommonTable.Under(context, node.WithCtesAndXmlNamespaces, scope =>
            QueryBinder.Bind(scope, node.QueryExpression, mayOrder: !context.IsStored)
        );
    }

    public static Column[] Columns(this Query query) =>
        [.. query.Fields.Select(field => new Column(field.Name, field.Value.Type, !field.Value.IsNeverNull))];

    /// <summary>The view, and the DuckDB statement that makes or replaces it.</summary>
    public static (StoredObject View, string Sql) View(ViewStatementBody node, SqlScript definition, ICatalog catalog)
    {
        var name = node.SchemaObjectName.ToObjectName();
        var context = new Context(definition.File, catalog) { IsStored = true };
        var query = Bind(context, node.SelectStatement)
            .Named(name.ToString(), [.. node.Columns.Select(column => column.Value)]);
        if (context.Reads.Contains(name))
        {
            throw new RefusalException($"The view {name} contains a self-reference.");
        }

        var view = new StoredObject(name, StoredKind.View, query.Columns())
        {
            Definition = definition,
            Reads = [.. context.Reads],
        };
        var names = Sql.List(query.Fields.Select(field => Sql.Name(field.Name)));

        // DuckDB takes comments only on columns that the query itself names, and not on those of a column list.
        var select = $"SELECT * FROM ({query.Sql}) AS named ({names})";
        return (view, $"CREATE OR REPLACE VIEW {catalog.Locate(name)} AS {select}");
    }

    /// <summary>The variables that a SELECT sets; none if it returns rows.</summary>
    public static string[] Targets(SelectStatement node)
    {
        var elements = (node.QueryExpression as QuerySpecification)?.SelectElements ?? [];
        var sets = elements.OfType<SelectSetVariable>().ToList();
        if (sets.Count > 0 && sets.Count < elements.Count)
        {
            throw new RefusalException(
                "A SELECT statement that assigns a value to a variable "
                    + "must not be combined with data-retrieval operations."
            );
        }

        // SQL Server assigns row by row, so such a variable would change under the statement.
        var isRowByRow = sets.Count > 1 || node.QueryExpression is QuerySpecification { FromClause: not null };
        if (isRowByRow && ReadsWhatItSets(sets))
        {
            throw RefusalException.Unsupported("A SELECT that reads a variable that it sets");
        }

        return [.. sets.Select(set => set.Variable.Name)];
    }

    private static bool ReadsWhatItSets(List<SelectSetVariable> sets)
    {
        var read = new VariableSearch();
        foreach (var set in sets)
        {
            set.Expression.Accept(read);
        }

        return sets.Exists(set =>
            set.AssignmentKind != AssignmentKind.Equals || read.Names.Contains(set.Variable.Name)
        );
    }

    private sealed class VariableSearch : TSqlFragmentVisitor
    {
        public HashSet<string> Names { get; } = new(StringComparer.OrdinalIgnoreCase);

        public override void Visit(VariableReference node) => Names.Add(node.Name);
    }
}
