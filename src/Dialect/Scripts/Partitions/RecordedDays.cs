using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>Finds in a procedure's script which column of its table the changed days are the days of.</summary>
internal static class RecordedDays
{
    private const string DayColumn = "calendar_on";

    private static readonly ObjectName Changes = new("meta", "transform_change");
    private static readonly ObjectName HandedDays = new("meta", "changed_day");

    public static bool IsRecord(InsertSpecification insert) => NameOf(insert.Target) == Changes;

    /// <summary>
    /// The column whose days the procedure records from the table, or else the one by which it deletes the days that
    /// it records or is handed. Null if there is no single such column.
    /// </summary>
    public static string? ColumnOf(ObjectName table, SqlScript procedure)
    {
        var tree = ScriptParser.Parse(procedure);
        var records = tree.All<InsertSpecification>().Where(IsRecord).SelectMany(RecordsOf).ToList();
        var recorded = records.Where(record => record.Table == table).Select(record => record.Column).ToList();
        if (recorded.Count > 0)
        {
            return Single(recorded);
        }

        List<TableColumn> dayLists = [new(HandedDays, DayColumn), .. records];
        var changes = tree.All<UpdateDeleteSpecificationBase>().Where(change => TargetOf(change) == table);
        return Single(changes.Select(change => ColumnSoughtIn(dayLists, change.WhereClause?.SearchCondition)));
    }

    private static string? Single(IEnumerable<string?> columns) =>
        columns.Distinct(StringComparer.OrdinalIgnoreCase).ToList() is [var only] ? only : null;

    private static ObjectName? NameOf(TableReference table) =>
        (table as NamedTableReference)?.SchemaObject.ToObjectName();

    private static ObjectName? TargetOf(UpdateDeleteSpecificationBase change)
    {
        var target = NameOf(change.Target);
        var aliased = change
            .FromClause?.All<NamedTableReference>()
            .Find(table => table.Alias is { } alias && target == new ObjectName("", alias.Value));
        return aliased is null ? target : NameOf(aliased);
    }

    private static IEnumerable<TableColumn> RecordsOf(InsertSpecification insert)
    {
        var position = insert.Columns.ToList().FindIndex(column => DayColumn.Is(QueryScope.ColumnNameOf(column) ?? ""));
        if (position < 0 || insert.InsertSource is not SelectInsertSource source)
        {
            return [];
        }

        return Branches(source.Select).Select(select => Selected(select, position)).OfType<TableColumn>();
    }

    private static IEnumerable<QueryExpression> Branches(QueryExpression query) =>
        query is BinaryQueryExpression union
            ? Branches(union.FirstQueryExpression).Concat(Branches(union.SecondQueryExpression))
            : [query];

    /// <summary>The column at one place of a SELECT from one table.</summary>
    private static TableColumn? Selected(QueryExpression query, int position)
    {
        if (query is not QuerySpecification { FromClause.TableReferences: [NamedTableReference table] } select)
        {
            return null;
        }

        var element = select.SelectElements.ElementAtOrDefault(position) as SelectScalarExpression;
        return new(table.SchemaObject.ToObjectName(), QueryScope.ColumnNameOf(element?.Expression));
    }

    private static string? ColumnSoughtIn(List<TableColumn> dayLists, BooleanExpression? condition) =>
        condition switch
        {
            BooleanBinaryExpression { BinaryExpressionType: BooleanBinaryExpressionType.And } both => ColumnSoughtIn(
                dayLists,
                both.FirstExpression
            ) ?? ColumnSoughtIn(dayLists, both.SecondExpression),
            InPredicate { NotDefined: false, Subquery.QueryExpression: var days } search
                when Selected(days, position: 0) is { Column: not null } list && dayLists.Contains(list) =>
                QueryScope.ColumnNameOf(search.Expression),

            // A procedure that records days may first gather those to redo in a #temporary table.
            InPredicate { NotDefined: false, Expression: CastCall day, Subquery.QueryExpression: var days }
                when dayLists.Count > 1 && Selected(days, position: 0) is { Table.Name: ['#', ..] } =>
                QueryScope.ColumnNameOf(day),

            // Rows with no day belong to no list, and are redone with every change.
            BooleanIsNullExpression { IsNot: false } undated => QueryScope.ColumnNameOf(undated.Expression),
            _ => null,
        };

    private sealed record TableColumn(ObjectName Table, string? Column);
}
