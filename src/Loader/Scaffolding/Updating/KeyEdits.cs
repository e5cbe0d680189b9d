using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>Reads and mends the places where a keyed subject's scripts tell keys and their versions apart.</summary>
internal static class KeyEdits
{
    /// <summary>Whether a window of the view puts its rows in the order of the column.</summary>
    public static bool RanksBy(TSqlScript view, string column) =>
        view.All<OverClause>()
            .SelectMany(window => window.OrderByClause?.OrderByElements ?? [])
            .Any(order => order.Expression.AsColumn().Is(column));

    /// <summary>Makes each window that is partitioned by the column tell its values apart by case.</summary>
    public static string WithExactWindows(string script, string column)
    {
        var partitions = ScriptParser.Parse(script).All<OverClause>().SelectMany(window => window.Partitions);
        return script.With(partitions.Where(item => IsPlain(item, column)).Select(Collation));
    }

    /// <summary>Makes each query that groups by the column tell its values apart by case.</summary>
    public static string WithExactGroups(string script, string column)
    {
        List<(int Offset, string Text)> insertions = [];
        foreach (var query in ScriptParser.Parse(script).All<QuerySpecification>())
        {
            var groups = query.GroupByClause?.GroupingSpecifications.OfType<ExpressionGroupingSpecification>() ?? [];
            if (groups.FirstOrDefault(group => IsPlain(group.Expression, column)) is not { } grouped)
            {
                continue;
            }

            insertions.Add(Collation(grouped.Expression));

            // Text that is grouped under another collation can be selected only through an aggregate.
            var selected = query.SelectElements.OfType<SelectScalarExpression>();
            foreach (var item in selected.Where(item => IsPlain(item.Expression, column)))
            {
                insertions.Add((item.Expression.StartOffset, "MIN("));
                insertions.Add((item.Expression.Span().End, item.ColumnName is null ? $") AS {column}" : ")"));
            }
        }

        return script.With(insertions);
    }

    private static bool IsPlain(ScalarExpression expression, string column) =>
        expression is ColumnReferenceExpression { Collation: null } && expression.AsColumn().Is(column);

    private static (int Offset, string Text) Collation(ScalarExpression key) => (key.Span().End, KeyedSql.Exactly);
}
