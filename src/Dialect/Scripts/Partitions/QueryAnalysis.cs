using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>
/// Follows the partition key through the queries of one script. It notes each join, subquery, window or grouping
/// that brings rows of different partitions together.
/// </summary>
internal sealed class QueryAnalysis(PartitionAnalysis analysis, ObjectName module)
{
    private readonly Dictionary<ObjectName, PartitionedRows> commonTables = [];

    public void Note(string construct, TSqlFragment place) =>
        analysis.Note(FormattableString.Invariant($"{construct} in {module} (line {place.StartLine})"));

    /// <summary>Starts a statement, with its CTEs if it has any.</summary>
    public void Define(WithCtesAndXmlNamespaces? with)
    {
        commonTables.Clear();
        foreach (var table in with?.CommonTableExpressions ?? [])
        {
            var rows = RowsOf(table.QueryExpression, outer: null);
            commonTables[new("", table.ExpressionName.Value)] = rows.Renamed(NamesOf(table.Columns));
        }
    }

    public PartitionedRows RowsOf(SelectStatement statement)
    {
        Define(statement.WithCtesAndXmlNamespaces);
        return RowsOf(statement.QueryExpression, outer: null);
    }

    public PartitionedRows RowsOf(QueryExpression query, QueryScope? outer)
    {
        var rows = query switch
        {
            QuerySpecification select => RowsOfSelect(select, new(outer)),
            QueryParenthesisExpression brackets => RowsOf(brackets.QueryExpression, outer),
            BinaryQueryExpression combined => RowsOfCombined(combined, outer),
            _ => RowsOfUnknown(query, "a query"),
        };
        NoteIf(rows.IsPartitioned && query.OffsetClause is not null, "an OFFSET", query);
        return rows;
    }

    /// <summary>A construct that is not followed looks across partitions if it reads any.</summary>
    public PartitionedRows RowsOfUnknown(TSqlFragment fragment, string construct)
    {
        var names = fragment.All<SchemaObjectFunctionTableReference>().ConvertAll(call => call.SchemaObject);
        names.AddRange(fragment.All<NamedTableReference>().Select(table => table.SchemaObject));
        foreach (var name in names)
        {
            NoteIf(RowsNamed(name).IsPartitioned, construct, fragment);
        }

        fragment.All<FunctionCall>().ForEach(ReadCall);
        return PartitionedRows.Constant;
    }

    public void ReadChange(UpdateDeleteSpecificationBase change, IEnumerable<TSqlFragment> assignments)
    {
        var scope = new QueryScope(outer: null);
        AddTables(change.FromClause, scope);
        if (change.Target is not NamedTableReference target || !scope.Has(target.SchemaObject.BaseIdentifier.Value))
        {
            AddTable(change.Target, scope);
        }

        scope.Tie(change.WhereClause?.SearchCondition);
        NoteIf(!scope.IsTiedTogether, "a join", change);
        NoteIf(change.TopRowFilter is not null, "a TOP", change);
        ReadClauses([change.WhereClause, .. assignments], scope);
    }

    public QueryParts ReadClauses(IEnumerable<TSqlFragment?> clauses, QueryScope scope)
    {
        var parts = QueryParts.Of(clauses);
        parts.Calls.ForEach(ReadCall);
        foreach (var (query, sought) in parts.Subqueries)
        {
            var rows = RowsOf(query, scope);
            var seeksOwnKey = sought is not null && scope.IsKey(sought) && rows.Keys.Count > 0;
            NoteIf(rows.IsPartitioned && !seeksOwnKey, "a subquery", query);
        }

        return parts;
    }

    private static List<string> NamesOf(IList<Identifier> columns) => [.. columns.Select(column => column.Value)];

    private static bool GroupsByKey(GroupByClause? grouping, QueryScope scope) =>
        grouping is { GroupByOption: GroupByOption.None }
        && grouping
            .GroupingSpecifications.OfType<ExpressionGroupingSpecification>()
            .Any(group => scope.IsKey(group.Expression));

    private static List<KeyColumn> KeysOf(QuerySpecification select, QueryScope scope)
    {
        var keys = select.SelectElements.OfType<SelectStarExpression>().SelectMany(scope.KeysOf).ToList();
        var hasStar = select.SelectElements.Any(element => element is SelectStarExpression);
        foreach (var (position, element) in select.SelectElements.Index())
        {
            if (element is SelectScalarExpression column && scope.IsKey(column.Expression))
            {
                var name = column.ColumnName?.Value ?? QueryScope.ColumnNameOf(column.Expression)!;
                keys.Add(new(name, hasStar ? null : position));
            }
        }

        return keys;
    }

    private PartitionedRows RowsOfSelect(QuerySpecification select, QueryScope scope)
    {
        AddTables(select.FromClause, scope);
        scope.Tie(select.WhereClause?.SearchCondition);
        NoteIf(!scope.IsTiedTogether, "a join", select);
        var parts = ReadClauses(
            [.. select.SelectElements, select.WhereClause, select.HavingClause, select.OrderByClause],
            scope
        );
        if (!scope.IsPartitioned || scope.IsTiedToOuter)
        {
            return PartitionedRows.Constant;
        }

        foreach (var window in parts.Calls.Select(call => call.OverClause).OfType<OverClause>())
        {
            NoteIf(!window.Partitions.Any(scope.IsKey), "a window", window);
        }

        var keys = KeysOf(select, scope);
        var isGrouped = parts.HasAggregate || select.GroupByClause is not null;
        NoteIf(isGrouped && !GroupsByKey(select.GroupByClause, scope), "an aggregate", select);
        NoteIf(select.UniqueRowFilter == UniqueRowFilter.Distinct && keys.Count == 0, "a DISTINCT", select);
        NoteIf(select.TopRowFilter is not null, "a TOP", select);
        NoteIf(select.SelectElements.Any(element => element is SelectSetVariable), "a variable", select);
        return new(IsPartitioned: true, keys);
    }

    private PartitionedRows RowsOfCombined(BinaryQueryExpression query, QueryScope? outer)
    {
        var rows = RowsOf(query.FirstQueryExpression, outer).CombinedWith(RowsOf(query.SecondQueryExpression, outer));
        NoteIf(rows.IsPartitioned && !query.All && rows.Keys.Count == 0, "a UNION, EXCEPT or INTERSECT", query);
        return rows;
    }

    private void AddTables(FromClause? from, QueryScope scope)
    {
        foreach (var table in from?.TableReferences ?? [])
        {
            AddTable(table, scope);
        }
    }

    private void AddTable(TableReference table, QueryScope scope)
    {
        var alias = (table as TableReferenceWithAlias)?.Alias?.Value;
        switch (table)
        {
            case NamedTableReference named:
                scope.Add(alias ?? named.SchemaObject.BaseIdentifier.Value, RowsNamed(named.SchemaObject));
                break;
            case VariableTableReference variable:
                scope.Add(alias ?? variable.Variable.Name, analysis.RowsOf(new("", variable.Variable.Name)));
                break;
            case SchemaObjectFunctionTableReference call:
                ReadClauses(call.Parameters, scope);
                scope.Add(alias ?? "", analysis.RowsOfFunction(FunctionName(call.SchemaObject)));
                break;
            case QueryDerivedTable derived:
                scope.Add(alias ?? "", RowsOf(derived.QueryExpression, scope).Renamed(NamesOf(derived.Columns)));
                break;
            case JoinParenthesisTableReference brackets:
                AddTable(brackets.Join, scope);
                break;
            case JoinTableReference join:
                AddJoin(join, scope);
                break;
            default:
                scope.Add(alias ?? "", RowsOfUnknown(table, "a derived table"));
                break;
        }
    }

    private void AddJoin(JoinTableReference join, QueryScope scope)
    {
        var start = scope.Count;
        AddTable(join.FirstTableReference, scope);
        var left = start..scope.Count;
        AddTable(join.SecondTableReference, scope);
        var right = left.End..scope.Count;

        var qualified = join as QualifiedJoin;
        scope.Tie(qualified?.SearchCondition);
        ReadClauses([qualified?.SearchCondition], scope);

        var type = qualified?.QualifiedJoinType;
        var isOuterApply = join is UnqualifiedJoin { UnqualifiedJoinType: UnqualifiedJoinType.OuterApply };
        if (isOuterApply || type is QualifiedJoinType.LeftOuter or QualifiedJoinType.FullOuter)
        {
            KeepUnmatched(kept: left, optional: right);
        }

        if (type is QualifiedJoinType.RightOuter or QualifiedJoinType.FullOuter)
        {
            KeepUnmatched(kept: right, optional: left);
        }

        // Whether a constant row finds no match depends on every partition.
        void KeepUnmatched(Range kept, Range optional)
        {
            NoteIf(!scope.IsPartitionedIn(kept) && scope.IsPartitionedIn(optional), "an outer join", join);
            scope.MakeOptional(optional);
        }
    }

    private static ObjectName FunctionName(SchemaObjectName name) =>
        new(name.SchemaIdentifier?.Value ?? "dbo", name.BaseIdentifier.Value);

    private void ReadCall(FunctionCall call)
    {
        if (call.CallTarget is MultiPartIdentifierCallTarget { MultiPartIdentifier.Identifiers: [var schema] })
        {
            analysis.RowsOfFunction(new(schema.Value, call.FunctionName.Value));
        }
    }

    private PartitionedRows RowsNamed(SchemaObjectName name) =>
        commonTables.GetValueOrDefault(name.ToObjectName()) ?? analysis.RowsOf(name.ToObjectName());

    private void NoteIf(bool looksAcross, string construct, TSqlFragment place)
    {
        if (looksAcross)
        {
            Note(construct, place);
        }
    }
}
