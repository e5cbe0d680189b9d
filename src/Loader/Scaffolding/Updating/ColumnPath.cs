using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>
/// Adds a new column to a view or procedure, in every list between the table that has the column and the script's
/// result. It follows joins, common tables and derived tables, and gives up on anything else, such as a UNION.
/// </summary>
/// <param name="providers">The tables and views that have the column already.</param>
internal sealed class ColumnPath(string script, string column, IReadOnlyList<ObjectName> providers)
{
    private readonly TSqlScript tree = ScriptParser.Parse(script);
    private readonly List<(TextSpan After, string Item)> additions = [];
    private readonly HashSet<QueryExpression> visited = [];

    /// <summary>The view with the column among its own, or null if it cannot be added safely.</summary>
    public string? AddToView()
    {
        if (tree.All<ViewStatementBody>() is not [{ Columns.Count: 0 } view])
        {
            return null;
        }

        return TryCarry(view.SelectStatement.QueryExpression, isPositional: false) ? Edited() : null;
    }

    /// <summary>The procedure with the column in each INSERT into the table, or null if that is not safe.</summary>
    public string? AddToInserts(ObjectName table)
    {
        var inserts = tree.All<InsertSpecification>().FindAll(insert => insert.Target.Is(table));
        foreach (var insert in inserts)
        {
            if (insert.Columns.Any(listed => listed.ColumnName().Is(column)))
            {
                continue;
            }

            if (insert is not { Columns: [.., var last], InsertSource: SelectInsertSource source })
            {
                return null;
            }

            if (!TryCarry(source.Select, isPositional: true))
            {
                return null;
            }

            additions.Add((last.Span(), column));
        }

        return inserts.Count > 0 ? Edited() : null;
    }

    /// <summary>The check with the column at the end of its one GROUP BY, or null if it has none or several.</summary>
    public string? AddToGrouping()
    {
        var grouped = tree.All<QuerySpecification>().FindAll(query => query.GroupByClause is not null);
        if (grouped is not [{ FromClause.TableReferences: [var table] } only] || !providers.Any(name => table.Is(name)))
        {
            return null;
        }

        additions.Add((only.GroupByClause.GroupingSpecifications[^1].Span(), column));
        return Edited();
    }

    private string Edited() =>
        additions
            .OrderByDescending(addition => addition.After.Start)
            .Aggregate(script, (text, addition) => ListText.InsertAfter(text, addition.After, addition.Item));

    /// <summary>Plans the additions that make a query give the column. Plans nothing if it returns false.</summary>
    /// <param name="isPositional">The query feeds an INSERT, so the column must come last.</param>
    private bool TryCarry(QueryExpression expression, bool isPositional)
    {
        if (expression is not QuerySpecification { GroupByClause: null, FromClause: not null } query)
        {
            return false;
        }

        var elements = query.SelectElements;
        var stars = elements.OfType<SelectStarExpression>().ToList();
        var isDistinct = query.UniqueRowFilter == UniqueRowFilter.Distinct;
        if (isDistinct || (isPositional && stars.Count > 0) || !visited.Add(query))
        {
            return false;
        }

        if (!isPositional && elements.Any(element => element.OutputName().Is(column)))
        {
            return true;
        }

        var tables = query.FromClause.TableReferences.SelectMany(Joined).ToList();
        foreach (var table in tables)
        {
            if (!TryCarry(table))
            {
                continue;
            }

            var alias = table.Alias?.Value ?? (table as NamedTableReference)?.SchemaObject.BaseIdentifier.Value;
            if (!stars.Exists(star => star.Qualifier is null || star.Qualifier.Identifiers[^1].Value.Is(alias)))
            {
                var qualifier = table.Alias?.Text() ?? alias;
                var previous = isPositional ? elements[^1] : LastPlainColumn(elements);
                additions.Add((previous.Span(), tables.Count > 1 ? $"{qualifier}.{column}" : column));
            }

            return true;
        }

        return false;
    }

    private bool TryCarry(TableReferenceWithAlias table)
    {
        if (table is QueryDerivedTable { Columns.Count: 0 } derived)
        {
            return TryCarry(derived.QueryExpression, isPositional: false);
        }

        if (table is not NamedTableReference { SchemaObject: var name })
        {
            return false;
        }

        if (name.SchemaIdentifier is not null)
        {
            return providers.Any(provider => name.Is(provider));
        }

        var commonTables = tree.All<CommonTableExpression>()
            .FindAll(common => common.ExpressionName.Value.Is(name.BaseIdentifier.Value));
        return commonTables is [{ Columns.Count: 0 } only] && TryCarry(only.QueryExpression, isPositional: false);
    }

    /// <summary>A view lists the file's columns first, so a new one goes at the end of that run.</summary>
    private static SelectElement LastPlainColumn(IList<SelectElement> elements) =>
        elements
            .TakeWhile(element => element is SelectScalarExpression { ColumnName: null })
            .LastOrDefault(elements[^1]);

    private static IEnumerable<TableReferenceWithAlias> Joined(TableReference table) =>
        table switch
        {
            JoinTableReference join => Joined(join.FirstTableReference).Concat(Joined(join.SecondTableReference)),
            TableReferenceWithAlias single => [single],
            _ => [],
        };
}
