using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>Finds and mends the places where a script takes for a number a column that has become text.</summary>
internal static class NumberCasts
{
    private static readonly string[] Aggregates = ["SUM", "AVG", "MIN", "MAX"];

    /// <summary>
    /// Turns each CAST of the column into a TRY_CAST, so that a value that is no number counts as NULL. A feature
    /// view also goes on giving its model a number.
    /// </summary>
    public static string Lenient(string script, string column, bool isFeatureView)
    {
        var tree = ScriptParser.Parse(script);
        var insertions = tree.All<CastCall>()
            .Where(cast => cast.Parameter.AsColumn().Is(column))
            .Select(cast => (Offset: cast.StartOffset, Text: "TRY_"))
            .ToList();
        if (isFeatureView && tree.All<QuerySpecification>() is [var query])
        {
            // The first column labels the row, and may be text.
            var plain = query.SelectElements.Skip(1).OfType<SelectScalarExpression>();
            foreach (var item in plain.Where(item => item.ColumnName is null && item.OutputName().Is(column)))
            {
                insertions.Add((item.StartOffset, "TRY_CAST("));
                insertions.Add((item.Span().End, $" AS float) AS {column}"));
            }
        }

        return script.With(insertions);
    }

    /// <summary>Whether the column itself is compared, aggregated or used in arithmetic.</summary>
    public static bool ComputesWith(TSqlScript tree, string column) =>
        tree.All<TSqlFragment>().SelectMany(Operands).Any(operand => operand.AsColumn().Is(column));

    private static IEnumerable<ScalarExpression> Operands(TSqlFragment node) =>
        node switch
        {
            BinaryExpression arithmetic => [arithmetic.FirstExpression, arithmetic.SecondExpression],
            BooleanComparisonExpression comparison => [comparison.FirstExpression, comparison.SecondExpression],
            BooleanTernaryExpression between => [between.FirstExpression],
            InPredicate among => [among.Expression],
            CastCall cast => [cast.Parameter],
            CoalesceExpression coalesce => coalesce.Expressions,
            FunctionCall call when Aggregates.Any(call.FunctionName.Value.Is) => call.Parameters,
            _ => [],
        };
}
