using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Lineage;

/// <summary>Traces the columns of each item of a FROM clause.</summary>
internal sealed class FromTracer(QueryTracer tracer)
{
    /// <summary>The name of a table or a table variable. Null for any other item.</summary>
    public static ObjectName? NameOf(TableReference item) =>
        item switch
        {
            NamedTableReference named => NameOf(named.SchemaObject),
            VariableTableReference variable => ObjectName.Parse(variable.Variable.Name),
            _ => null,
        };

    /// <summary>An object of another database keeps that in its name, so it is not taken for one of ours.</summary>
    public static ObjectName NameOf(SchemaObjectName name) =>
        name.DatabaseIdentifier is { } database
            ? new($"{database.Value}.{name.SchemaIdentifier?.Value}", name.BaseIdentifier.Value)
            : name.ToObjectName();

    public TraceScope ScopeOf(IEnumerable<TableReference> items, TraceScope outer) => outer.Inner(Traced(items, outer));

    /// <summary>Each item sees those before it, as the right side of an APPLY must.</summary>
    private List<TracedTable> Traced(IEnumerable<TableReference> items, TraceScope outer)
    {
        var tables = new List<TracedTable>();
        foreach (var item in items)
        {
            tables.AddRange(Traced(item, outer.Inner([.. tables])));
        }

        return tables;
    }

    private List<TracedTable> Traced(TableReference item, TraceScope scope) =>
        item switch
        {
            JoinTableReference join => Traced([join.FirstTableReference, join.SecondTableReference], scope),
            JoinParenthesisTableReference inner => Traced(inner.Join, scope),
            TableReferenceWithAlias single => [Single(single, scope)],
            _ => [],
        };

    private TracedTable Single(TableReferenceWithAlias item, TraceScope scope)
    {
        var table = item switch
        {
            NamedTableReference { SchemaObject: { SchemaIdentifier: null, BaseIdentifier.Value: var name } }
                when scope.CommonTables.TryGetValue(name, out var columns) => new(name, columns),
            NamedTableReference or VariableTableReference => Named(NameOf(item)!),
            QueryDerivedTable derived => new("", tracer.Query(derived.QueryExpression, scope)),
            InlineDerivedTable values => new("", tracer.Rows(values.RowValues, scope)),
            SchemaObjectFunctionTableReference call => Function(call, scope),
            PivotedTableReference pivot => Pivoted(pivot, scope),
            UnpivotedTableReference unpivot => Unpivoted(unpivot, scope),
            OpenJsonTableReference json => ComputedFrom(
                [json.Variable],
                json.SchemaDeclarationItems.Select(column => column.ColumnDefinition.ColumnIdentifier.Value),
                scope
            ),
            _ => ComputedFrom([item], [], scope),
        };
        var names = (item as TableReferenceWithAliasAndColumns)?.Columns ?? [];
        return table with
        {
            Alias = item.Alias?.Value ?? table.Alias,
            Columns = QueryTracer.Renamed(table.Columns, names),
        };
    }

    private TracedTable Named(ObjectName name) =>
        tracer.ColumnsOf(name) is { } columns
            ? new(name.Name, columns) { Name = name }
            : new(name.Name, []) { Name = name, AnyColumn = column => TracedColumn.Reading(name, column) };

    /// <summary>Any column of a table function may depend on any of its arguments.</summary>
    private TracedTable Function(SchemaObjectFunctionTableReference call, TraceScope scope)
    {
        var name = NameOf(call.SchemaObject);
        if (tracer.ColumnsOf(name) is not { } columns)
        {
            return ComputedFrom(call.Parameters, [], scope);
        }

        var arguments = tracer.Computed(call.Parameters, scope);
        return new(
            name.Name,
            arguments.Sources.IsEmpty ? columns : [.. columns.Select(column => column.With(arguments))]
        );
    }

    /// <summary>The rows of a built-in function such as STRING_SPLIT.</summary>
    private TracedTable ComputedFrom(IEnumerable<TSqlFragment> arguments, IEnumerable<string> names, TraceScope scope)
    {
        var computed = tracer.Computed(arguments, scope);
        return new("", [.. names.Select(Called)]) { AnyColumn = Called };

        TracedColumn Called(string name) => computed with { Name = name };
    }

    private TracedTable Pivoted(PivotedTableReference pivot, TraceScope outer)
    {
        var scope = ScopeOf([pivot.TableReference], outer);
        List<ColumnReferenceExpression> used = [.. pivot.ValueColumns, pivot.PivotColumn];
        var cell = tracer.Computed(used, scope);
        return new(
            "",
            [.. OtherColumns(scope, used), .. pivot.InColumns.Select(name => cell with { Name = name.Value })]
        );
    }

    private TracedTable Unpivoted(UnpivotedTableReference unpivot, TraceScope outer)
    {
        var scope = ScopeOf([unpivot.TableReference], outer);
        var value = tracer.Computed(unpivot.InColumns, scope) with { Name = unpivot.ValueColumn.Value };
        var label = new TracedColumn(unpivot.PivotColumn.Value) { IsComputed = true, IsNewValue = true };
        return new("", [.. OtherColumns(scope, unpivot.InColumns), value, label]);
    }

    private static IEnumerable<TracedColumn> OtherColumns(TraceScope scope, IList<ColumnReferenceExpression> used) =>
        scope
            .Tables.SelectMany(table => table.Columns)
            .Where(column => !used.Any(reference => reference.ColumnName().Is(column.Name)));
}
