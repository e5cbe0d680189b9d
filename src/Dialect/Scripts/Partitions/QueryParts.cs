using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>The subqueries and calls in some clauses of one query, without those of the queries inside it.</summary>
internal sealed class QueryParts : TSqlFragmentVisitor
{
    private static readonly string[] Aggregates =
    [
        .. "COUNT COUNT_BIG SUM AVG MIN MAX STDEV STDEVP VAR VARP STRING_AGG CHECKSUM_AGG".Split(' '),
        .. "APPROX_COUNT_DISTINCT APPROX_PERCENTILE_CONT APPROX_PERCENTILE_DISC".Split(' '),
    ];

    /// <summary>Each subquery, with the value that IN looks for in it, if any.</summary>
    public List<(QueryExpression Query, ScalarExpression? Sought)> Subqueries { get; } = [];

    public List<FunctionCall> Calls { get; } = [];

    public bool HasAggregate =>
        Calls.Exists(call => call.OverClause is null && Aggregates.Any(name => name.Is(call.FunctionName.Value)));

    public static QueryParts Of(IEnumerable<TSqlFragment?> clauses)
    {
        var parts = new QueryParts();
        foreach (var clause in clauses)
        {
            clause?.Accept(parts);
        }

        return parts;
    }

    public override void Visit(FunctionCall node) => Calls.Add(node);

    public override void ExplicitVisit(ScalarSubquery node) => Subqueries.Add((node.QueryExpression, null));

    public override void ExplicitVisit(InPredicate node)
    {
        if (node.Subquery is null)
        {
            node.AcceptChildren(this);
            return;
        }

        node.Expression.Accept(this);
        Subqueries.Add((node.Subquery.QueryExpression, node.Expression));
    }
}
