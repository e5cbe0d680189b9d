using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Lineage;

/// <summary>Traces the columns of a query, and single expressions, to the columns that they read.</summary>
/// <param name="columnsOf">An object's columns as a reader sees them, or null if it is unknown.</param>
internal sealed class QueryTracer(Func<ObjectName, IReadOnlyList<TracedColumn>?> columnsOf)
{
    // Their first argument, such as `hour`, is parsed as a column.
    private static readonly string[] DatePartFunctions =
    [
        "DATEADD",
        "DATEDIFF",
        "DATEDIFF_BIG",
        "DATENAME",
        "DATEPART",
        "DATETRUNC",
        "DATE_BUCKET",
    ];

    /// <summary>What has been assigned to each variable so far.</summary>
    public Dictionary<string, TracedColumn> Variables { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The columns under the names of a column list, where there is one.</summary>
    public static IReadOnlyList<TracedColumn> Renamed(IReadOnlyList<TracedColumn> columns, IList<Identifier> names) =>
        names.Count == 0 ? columns : [.. columns.Zip(names, (column, name) => column with { Name = name.Value })];

    public IReadOnlyList<TracedColumn>? ColumnsOf(ObjectName name) => columnsOf(name);

    public IReadOnlyList<TracedColumn> Select(SelectStatement select) =>
        Query(select.QueryExpression, ScopeOf(select.WithCtesAndXmlNamespaces));

    /// <summary>The scope of a statement, which holds its CTEs.</summary>
    public TraceScope ScopeOf(WithCtesAndXmlNamespaces? with)
    {
        var scope = TraceScope.Empty;
        foreach (var table in with?.CommonTableExpressions ?? [])
        {
            scope = WithCommonTable(table, scope);
        }

        return scope;
    }

    public IReadOnlyList<TracedColumn> Query(QueryExpression query, TraceScope scope) =>
        query switch
        {
            QueryParenthesisExpression inner => Query(inner.QueryExpression, scope),
            BinaryQueryExpression { BinaryQueryExpressionType: BinaryQueryExpressionType.Except } except => Query(
                except.FirstQueryExpression,
                scope
            ),
            BinaryQueryExpression both => Stacked(
                Query(both.FirstQueryExpression, scope),
                Query(both.SecondQueryExpression, scope)
            ),
            QuerySpecification select => SelectList(select, scope),
            _ => [],
        };

    /// <summary>The columns of a VALUES list.</summary>
    public IReadOnlyList<TracedColumn> Rows(IEnumerable<RowValue> rows, TraceScope scope) =>
        rows.Select(IReadOnlyList<TracedColumn> (row) => [.. row.ColumnValues.Select(value => Value(value, scope))])
            .DefaultIfEmpty([])
            .Aggregate(Stacked);

    public TracedColumn Value(ScalarExpression value, TraceScope scope) =>
        value.Unwrapped() switch
        {
            ColumnReferenceExpression { ColumnType: ColumnType.Regular } column => scope.Resolve(column) with
            {
                Name = column.ColumnName(),
            },
            NullLiteral => new("") { IsComputed = true },
            CastCall cast when KeepsValue(cast) => Value(cast.Parameter, scope) with { Name = "", IsComputed = true },
            var expression => Computed([expression], scope),
        };

    /// <summary>A column with no name, computed from all that these expressions read.</summary>
    public TracedColumn Computed(IEnumerable<TSqlFragment> expressions, TraceScope scope)
    {
        var inputs = new Inputs(this, scope);
        foreach (var expression in expressions)
        {
            expression.Accept(inputs);
        }

        var computed = new TracedColumn("") { IsComputed = true, IsNewValue = true };
        return inputs.Found.Aggregate(computed, (all, input) => all.With(input));
    }

    /// <summary>A variable keeps its earlier sources, because an assignment may be skipped.</summary>
    public void Assign(string variable, ScalarExpression value, TraceScope scope) =>
        Variables[variable] = Variables.GetValueOrDefault(variable, new(variable)).With(Value(value, scope));

    /// <summary>A cast to a date, a whole number or a bit may cut off a part of the value.</summary>
    private static bool KeepsValue(CastCall cast) =>
        cast.Parameter is NullLiteral
        || cast.DataType
            is SqlDataTypeReference
            {
                SqlDataTypeOption: SqlDataTypeOption.Float
                    or SqlDataTypeOption.Real
                    or SqlDataTypeOption.Decimal
                    or SqlDataTypeOption.Numeric
                    or SqlDataTypeOption.VarChar
                    or SqlDataTypeOption.NVarChar,
            };

    private static int SourceCount(IEnumerable<TracedColumn> columns) => columns.Sum(column => column.Sources.Count);

    private static QueryExpression FirstBranch(QueryExpression query) =>
        query switch
        {
            BinaryQueryExpression both => FirstBranch(both.FirstQueryExpression),
            QueryParenthesisExpression inner => FirstBranch(inner.QueryExpression),
            _ => query,
        };

    private static IReadOnlyList<TracedColumn> Stacked(
        IReadOnlyList<TracedColumn> upper,
        IReadOnlyList<TracedColumn> lower
    ) => [.. upper.Select((column, place) => place < lower.Count ? column.With(lower[place]) : column)];

    private TraceScope WithCommonTable(CommonTableExpression table, TraceScope scope)
    {
        var name = table.ExpressionName.Value;
        var columns = Renamed(Query(FirstBranch(table.QueryExpression), scope), table.Columns);

        // The later branches of a UNION may read the CTE itself, so they are traced until it gains no source.
        var mayGainSources = table.QueryExpression is not QuerySpecification;
        while (mayGainSources)
        {
            var before = SourceCount(columns);
            columns = Renamed(Query(table.QueryExpression, Holding(columns)), table.Columns);
            mayGainSources = SourceCount(columns) > before;
        }

        return Holding(columns);

        TraceScope Holding(IReadOnlyList<TracedColumn> traced) =>
            scope with
            {
                CommonTables = scope.CommonTables.SetItem(name, traced),
            };
    }

    private List<TracedColumn> SelectList(QuerySpecification select, TraceScope outer)
    {
        var scope = new FromTracer(this).ScopeOf(select.FromClause?.TableReferences ?? [], outer);
        var columns = new List<TracedColumn>();
        foreach (var element in select.SelectElements)
        {
            switch (element)
            {
                case SelectStarExpression star:
                    columns.AddRange(scope.Expand(star));
                    break;
                case SelectScalarExpression scalar:
                    var column = Value(scalar.Expression, scope);
                    columns.Add(column with { Name = scalar.ColumnName?.Value ?? column.Name });
                    break;
                case SelectSetVariable assignment:
                    Assign(assignment.Variable.Name, assignment.Expression, scope);
                    break;
            }
        }

        return columns;
    }

    /// <summary>Gathers the columns, variables and subqueries that an expression reads.</summary>
    private sealed class Inputs(QueryTracer tracer, TraceScope scope) : TSqlFragmentVisitor
    {
        private readonly HashSet<ScalarExpression> dateParts = [];

        public List<TracedColumn> Found { get; } = [];

        public override void Visit(FunctionCall node)
        {
            if (DatePartFunctions.Any(node.FunctionName.Value.Is) && node.Parameters is [var datePart, ..])
            {
                dateParts.Add(datePart);
            }
        }

        public override void Visit(ColumnReferenceExpression node)
        {
            if (node.ColumnType == ColumnType.Regular && !dateParts.Contains(node))
            {
                Found.Add(scope.Resolve(node));
            }
        }

        public override void Visit(VariableReference node)
        {
            if (tracer.Variables.TryGetValue(node.Name, out var assigned))
            {
                Found.Add(assigned);
            }
        }

        public override void ExplicitVisit(ScalarSubquery node) =>
            Found.AddRange(tracer.Query(node.QueryExpression, scope));

        // EXISTS reads no value of its select list. Its answer comes from the columns that its WHERE compares.
        public override void ExplicitVisit(ExistsPredicate node)
        {
            if (node.Subquery.QueryExpression is QuerySpecification { WhereClause: { } where } select)
            {
                var inner = new FromTracer(tracer).ScopeOf(select.FromClause?.TableReferences ?? [], scope);
                Found.Add(tracer.Computed([where], inner));
            }
        }
    }
}
