using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Lineage;

/// <summary>Follows the statements that create, alter, rename and drop tables, to know each table's columns.</summary>
internal abstract class TableColumnsVisitor(Dictionary<ObjectName, List<TracedColumn>> objects) : TSqlFragmentVisitor
{
    protected Dictionary<ObjectName, List<TracedColumn>> Objects => objects;

    public override void ExplicitVisit(CreateTableStatement node) =>
        objects[FromTracer.NameOf(node.SchemaObjectName)] = ColumnsOf(node.Definition);

    public override void ExplicitVisit(DeclareTableVariableBody node)
    {
        if (node.VariableName is { } variable)
        {
            objects[ObjectName.Parse(variable.Value)] = ColumnsOf(node.Definition);
        }
    }

    public override void ExplicitVisit(AlterTableAddTableElementStatement node) =>
        objects.GetValueOrDefault(FromTracer.NameOf(node.SchemaObjectName))?.AddRange(ColumnsOf(node.Definition));

    public override void ExplicitVisit(AlterTableDropTableElementStatement node)
    {
        // In `DROP COLUMN a, b`, only the first element is marked as a column.
        var dropped = node
            .AlterTableDropTableElements.SkipWhile(element => element.TableElementType != TableElementType.Column)
            .Select(element => element.Name.Value);
        objects
            .GetValueOrDefault(FromTracer.NameOf(node.SchemaObjectName))
            ?.RemoveAll(column => dropped.Any(column.Name.Is));
    }

    public override void Visit(DropObjectsStatement node)
    {
        foreach (var name in node.Objects)
        {
            objects.Remove(FromTracer.NameOf(name));
        }
    }

    public override void ExplicitVisit(AlterSchemaStatement node)
    {
        var table = FromTracer.NameOf(node.ObjectName);
        Move(table, table with { Schema = node.Name.Value });
    }

    public override void ExplicitVisit(ExecutableProcedureReference node)
    {
        var procedure = node.ProcedureReference?.ProcedureReference?.Name.BaseIdentifier.Value;
        if (procedure.Is("sp_rename") && Argument("@objname", 0) is { } old && Argument("@newname", 1) is { } name)
        {
            Rename([.. old.Split('.').Select(part => part.Trim('[', ']', '"'))], name);
        }

        string? Argument(string parameter, int place)
        {
            var named = node.Parameters.FirstOrDefault(argument => parameter.Is(argument.Variable?.Name));
            return ((named ?? node.Parameters.ElementAtOrDefault(place))?.ParameterValue as Literal)?.Value;
        }
    }

    private static List<TracedColumn> ColumnsOf(TableDefinition? table) =>
        [.. (table?.ColumnDefinitions ?? []).Select(column => new TracedColumn(column.ColumnIdentifier.Value))];

    private void Rename(string[] oldName, string newName)
    {
        switch (oldName)
        {
            case [var schema, var table]:
                Move(new(schema, table), new(schema, newName));
                break;
            case [var schema, var table, var old] when objects.TryGetValue(new(schema, table), out var columns):
                objects[new(schema, table)] = columns.ConvertAll(column =>
                    column.Name.Is(old) ? column with { Name = newName } : column
                );
                break;
        }
    }

    private void Move(ObjectName from, ObjectName to)
    {
        if (objects.Remove(from, out var columns))
        {
            objects[to] = columns;
        }
    }
}
