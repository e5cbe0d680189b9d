using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts;

/// <summary>
/// Reads migrations in order, without running them, to learn which tables they leave. It does not see dynamic SQL or
/// SELECT INTO.
/// </summary>
internal sealed class DeclaredTables : TSqlFragmentVisitor
{
    private readonly Dictionary<ObjectName, DeclaredTable> tables = [];

    private DeclaredTables() { }

    public static IReadOnlyDictionary<ObjectName, DeclaredTable> Of(IEnumerable<SqlScript> migrations)
    {
        var declared = new DeclaredTables();
        foreach (var migration in migrations)
        {
            ScriptParser.Parse(migration).Accept(declared);
        }

        return declared.tables;
    }

    public override void Visit(CreateTableStatement node)
    {
        if (node.Definition is not null)
        {
            var table = new DeclaredTable();
            table.Add(node.Definition);
            tables[node.SchemaObjectName.ToObjectName()] = table;
        }
    }

    public override void Visit(DropTableStatement node)
    {
        foreach (var name in node.Objects)
        {
            tables.Remove(name.ToObjectName());
        }
    }

    public override void Visit(AlterTableAddTableElementStatement node) =>
        Find(node.SchemaObjectName)?.Add(node.Definition);

    public override void Visit(AlterTableAlterColumnStatement node) => Find(node.SchemaObjectName)?.Alter(node);

    public override void Visit(AlterTableDropTableElementStatement node) =>
        Find(node.SchemaObjectName)
            ?.Columns.RemoveAll(column =>
                node.AlterTableDropTableElements.Any(dropped => dropped.Name.Value.Is(column.Name))
            );

    public override void Visit(InsertSpecification node)
    {
        if (node is not { Target: NamedTableReference target, InsertSource: ValuesInsertSource values })
        {
            return;
        }

        var names = node.Columns.Select(column => column.ColumnName()).ToList();
        foreach (var row in values.RowValues.Where(row => names.Count > 0 && row.ColumnValues.All(IsConstant)))
        {
            var cells = names.Zip(row.ColumnValues.Select(TextOf), KeyValuePair.Create);
            Find(target.SchemaObject)?.Rows.Add(new(cells, StringComparer.OrdinalIgnoreCase));
        }
    }

    public override void Visit(ExecutableProcedureReference node)
    {
        var isRename = node.ProcedureReference.ProcedureReference?.Name.BaseIdentifier.Value.Is("sp_rename") ?? false;
        var arguments = node.Parameters.Select(parameter => parameter.ParameterValue).ToList();
        if (isRename && arguments is [StringLiteral oldName, StringLiteral newName, ..])
        {
            Rename([.. oldName.Value.Split('.').Select(part => part.Trim('[', ']'))], newName.Value);
        }
    }

    private void Rename(string[] oldName, string newName)
    {
        switch (oldName)
        {
            case [var schema, var table, var column]:
                tables.GetValueOrDefault(new(schema, table))?.RenameColumn(column, newName);
                break;
            case [var schema, var table] when tables.TryGetValue(new(schema, table), out var renamed):
                tables.Remove(new(schema, table));
                tables[new(schema, newName)] = renamed;
                break;
        }
    }

    private static bool IsConstant(ScalarExpression value) =>
        value is (Literal and not DefaultLiteral) or UnaryExpression { Expression: Literal };

    private static string? TextOf(ScalarExpression value) =>
        value switch
        {
            NullLiteral => null,
            Literal literal => literal.Value,
            _ => value.Text(),
        };

    private DeclaredTable? Find(SchemaObjectName name) => tables.GetValueOrDefault(name.ToObjectName());
}
