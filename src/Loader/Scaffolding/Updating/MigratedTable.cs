using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Types;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>A column as the migrations declare it.</summary>
/// <param name="Collation">The name after COLLATE, if there is one.</param>
internal sealed record MigratedColumn(SqlType Type, string? Collation, bool IsNullable);

/// <summary>
/// The columns that a table has after all of a project's migrations. They are read from the scripts, since `new`
/// opens no database.
/// </summary>
internal sealed class MigratedTable
{
    private readonly Dictionary<string, MigratedColumn> columns = new(StringComparer.OrdinalIgnoreCase);

    public MigratedTable(ObjectName name, IEnumerable<DefinitionFile> migrations)
    {
        Name = name;
        foreach (var migration in migrations.OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            ScriptParser.Parse(migration.Script).All<TSqlStatement>().ForEach(Apply);
        }
    }

    public ObjectName Name { get; }

    public IReadOnlyCollection<string> ColumnNames => columns.Keys;

    public MigratedColumn? Find(string column) => columns.GetValueOrDefault(column);

    private void Apply(TSqlStatement statement)
    {
        switch (statement)
        {
            case CreateTableStatement { Definition: not null } create when create.SchemaObjectName.Is(Name):
                Add(create.Definition);
                break;
            case DropTableStatement drop when drop.Objects.Any(table => table.Is(Name)):
                columns.Clear();
                break;
            case AlterTableStatement alter when alter.SchemaObjectName.Is(Name):
                Alter(alter);
                break;
            case ExecuteStatement call:
                ApplyRename(call);
                break;
        }
    }

    private void Alter(AlterTableStatement statement)
    {
        switch (statement)
        {
            case AlterTableAddTableElementStatement add:
                Add(add.Definition);
                break;
            case AlterTableAlterColumnStatement { DataType: not null } change:
                var isNullable = change.AlterTableAlterColumnOption != AlterTableAlterColumnOption.NotNull;
                Declare(change.ColumnIdentifier, change.DataType, change.Collation, isNullable);
                break;
            case AlterTableDropTableElementStatement drop:
                foreach (var element in drop.AlterTableDropTableElements)
                {
                    columns.Remove(element.Name.Value);
                }

                break;
        }
    }

    private void ApplyRename(ExecuteStatement call)
    {
        var isRename = call.All<ProcedureReference>()
            .Exists(called => called.Name.BaseIdentifier.Value.Is("sp_rename"));
        if (!isRename || call.All<StringLiteral>() is not [var from, var to, ..])
        {
            return;
        }

        var oldName = columns.Keys.FirstOrDefault(column => from.Value.Is($"{Name}.{column}"));
        if (oldName is not null && columns.Remove(oldName, out var renamed))
        {
            columns[to.Value] = renamed;
        }
    }

    private void Add(TableDefinition definition)
    {
        foreach (var column in definition.ColumnDefinitions.Where(column => column.DataType is not null))
        {
            var isNullable = column.Constraints.OfType<NullableConstraintDefinition>().All(rule => rule.Nullable);
            Declare(column.ColumnIdentifier, column.DataType, column.Collation, isNullable);
        }
    }

    private void Declare(Identifier name, DataTypeReference type, Identifier? collation, bool isNullable)
    {
        try
        {
            columns[name.Value] = new(TypeNames.Read(type, defaultLength: 1), collation?.Value, isNullable);
        }
        catch (RefusalException)
        {
            // No file fills a column of a type that only a server has, such as xml.
            columns.Remove(name.Value);
        }
    }
}
