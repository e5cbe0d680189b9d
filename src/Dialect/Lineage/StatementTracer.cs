using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Lineage;

/// <summary>
/// Goes through one script in order, and records the sources of the columns that it defines or writes. A column that
/// several statements write has the sources of them all.
/// </summary>
internal sealed class StatementTracer : TableColumnsVisitor
{
    private readonly QueryTracer tracer;

    // A migration that copies rows does so once, so only what procedures and functions write counts as a source.
    private bool isInRoutine;

    public StatementTracer(Dictionary<ObjectName, List<TracedColumn>> objects)
        : base(objects) => tracer = new(AsRead);

    public override void Visit(ProcedureStatementBodyBase node) => isInRoutine = true;

    public override void ExplicitVisit(CreateViewStatement node) => DefineView(node);

    public override void ExplicitVisit(AlterViewStatement node) => DefineView(node);

    public override void ExplicitVisit(CreateOrAlterViewStatement node) => DefineView(node);

    public override void ExplicitVisit(CreateFunctionStatement node)
    {
        base.ExplicitVisit(node);
        var name = FromTracer.NameOf(node.Name);
        switch (node.ReturnType)
        {
            case SelectFunctionReturnType inline:
                Objects[name] = [.. tracer.Select(inline.SelectStatement)];
                break;
            case TableValuedFunctionReturnType { DeclareTableVariableBody.VariableName: { } result }:
                Objects[name] = Objects[ObjectName.Parse(result.Value)];
                break;
        }
    }

    // A statement of a loop may read what a later one wrote in the round before.
    public override void ExplicitVisit(WhileStatement node)
    {
        node.Statement.Accept(this);
        node.Statement.Accept(this);
    }

    public override void Visit(DeclareVariableElement node) => Assign(node.VariableName.Value, node.Value);

    public override void ExplicitVisit(SetVariableStatement node) => Assign(node.Variable.Name, node.Expression);

    public override void ExplicitVisit(SelectStatement node)
    {
        var columns = tracer.Select(node);
        if (node.Into is { } table)
        {
            Objects[FromTracer.NameOf(table)] = [.. columns.Select(column => isInRoutine ? column : new(column.Name))];
        }
    }

    public override void ExplicitVisit(InsertStatement node)
    {
        var insert = node.InsertSpecification;
        var scope = tracer.ScopeOf(node.WithCtesAndXmlNamespaces);
        var values = insert.InsertSource switch
        {
            SelectInsertSource select => tracer.Query(select.Select, scope),
            ValuesInsertSource rows => tracer.Rows(rows.RowValues, scope),
            _ => [],
        };
        Insert(FromTracer.NameOf(insert.Target), insert.Columns, values);
    }

    public override void ExplicitVisit(UpdateStatement node)
    {
        var update = node.UpdateSpecification;
        var from = new FromTracer(tracer);
        var withTarget = from.ScopeOf([update.Target], tracer.ScopeOf(node.WithCtesAndXmlNamespaces));
        var scope = from.ScopeOf(update.FromClause?.TableReferences ?? [], withTarget);

        // The target may be named by the alias that it has in FROM.
        var target = FromTracer.NameOf(update.Target);
        var hasSchema = update.Target is NamedTableReference { SchemaObject.SchemaIdentifier: not null };
        var aliased = hasSchema ? null : scope.Tables.FirstOrDefault(table => table.Alias.Is(target?.Name));
        Update(aliased?.Name ?? target, update.SetClauses, scope);
    }

    public override void ExplicitVisit(MergeStatement node)
    {
        var merge = node.MergeSpecification;
        var from = new FromTracer(tracer);
        var outer = tracer.ScopeOf(node.WithCtesAndXmlNamespaces);
        var source = from.ScopeOf([merge.TableReference], outer);
        var targets = from.ScopeOf([merge.Target], outer)
            .Tables.Select(table => table with { Alias = merge.TableAlias?.Value ?? table.Alias });
        var target = FromTracer.NameOf(merge.Target);
        foreach (var clause in merge.ActionClauses)
        {
            switch (clause.Action)
            {
                case UpdateMergeAction update:
                    Update(target, update.SetClauses, source.Inner([.. targets]));
                    break;
                case InsertMergeAction insert:
                    Insert(target, insert.Columns, tracer.Rows(insert.Source.RowValues, source));
                    break;
            }
        }
    }

    /// <summary>A temporary table is seen through. The columns of anything else are sources themselves.</summary>
    private List<TracedColumn>? AsRead(ObjectName name) =>
        Objects
            .GetValueOrDefault(name)
            ?.ConvertAll(column => name.IsTemporary() ? column : TracedColumn.Reading(name, column.Name));

    private void DefineView(ViewStatementBody view) =>
        Objects[FromTracer.NameOf(view.SchemaObjectName)] = [
            .. QueryTracer.Renamed(tracer.Select(view.SelectStatement), view.Columns),
        ];

    private void Assign(string variable, ScalarExpression? value)
    {
        if (value is not null)
        {
            tracer.Assign(variable, value, TraceScope.Empty);
        }
    }

    private void Insert(ObjectName? table, IList<ColumnReferenceExpression> listed, IReadOnlyList<TracedColumn> values)
    {
        var names =
            listed.Count > 0
                ? listed.Select(column => column.ColumnName()).ToList()
                : WritableColumns(table).ConvertAll(column => column.Name);
        foreach (var (name, value) in names.Zip(values))
        {
            Write(table, name, value);
        }
    }

    private void Update(ObjectName? table, IEnumerable<SetClause> clauses, TraceScope scope)
    {
        foreach (var clause in clauses.OfType<AssignmentSetClause>().Where(clause => clause.Column is not null))
        {
            var value =
                clause.AssignmentKind == AssignmentKind.Equals
                    ? tracer.Value(clause.NewValue, scope)
                    : tracer.Computed([clause.NewValue], scope);
            Write(table, clause.Column.ColumnName(), value);
        }
    }

    private void Write(ObjectName? table, string name, TracedColumn value)
    {
        var columns = WritableColumns(table);
        var place = columns.FindIndex(column => column.Name.Is(name));
        if (place >= 0)
        {
            columns[place] = columns[place].With(value);
        }
    }

    private List<TracedColumn> WritableColumns(ObjectName? table) =>
        isInRoutine && table is not null ? Objects.GetValueOrDefault(table, []) : [];
}
